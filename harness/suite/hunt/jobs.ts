// What the command asks of the hunt's plugin in one pass through the test files, and what it hears back.
import type { HuntOutcome } from '../../report/hunt-types';
import type { Fatality } from '../../runners/file-log';
import { normalName, PluginRun, type SuiteRequest } from '../../runners/run-with-plugin';
import { keyOfFile, type TestFile } from '../../runners/runner';
import { digestOfPath, shownPath } from '../../runners/selection';
import type { ReplySchedule, TestRunResult } from '../../scenario/existing-test/types';
import type { SearchedTest } from './judge';
import { testId } from './token';

export const TEST_ID_LENGTH = 8;
/** Under Vitest the tests share this module's `Date`, and may fake it. */
const { now: realDateMs } = Date;

export const HUNT_PLUGIN = require.resolve('./plugin');

/** The reason on a test that is steady without having been played. */
export const NO_PAGE = 'it has no page';

export type Suite = Omit<SuiteRequest, 'selection' | 'onProgress'>;

export interface PassSettings {
  /** The jobs of each file, by `keyOfFile` and then by the test's key. The plain pass has none. */
  jobs?: Record<string, Record<string, Job | undefined>>;
  /** In the plain pass of a replay, the ids of the only tests that matter. */
  only?: string[];
  /** Whether to skip even the tests that come before those of `only`. */
  alone?: boolean;
  /** The ids of tests to skip, since an earlier pass has shown that they take their process down. */
  leftOut?: string[];
}

export interface SearchJob extends Pick<SearchedTest, 'id' | 'seed' | 'maxRuns' | 'replay' | 'asWritten'> {
  kind: 'search';
  plainMs: number;
  allowedMs?: number;
}

/** What to do with a test: search its schedules, play one schedule, or only run it. A test with no job is skipped. */
export type Job =
  SearchJob | { kind: 'play'; schedule: ReplySchedule; plainMs: number } | { kind: 'run'; failedAfterMs?: number };

/** A run that took its process down, after an earlier run of its test had passed. */
export interface FatalRun {
  schedule: ReplySchedule;
  number: number;
  /** The ids of the replies that it held back. */
  slow: string[];
  fatality: Fatality;
}

export interface JobResult {
  ms: number;
  judgement?: HuntOutcome;
  result?: TestRunResult;
  /** Earlier runs may have caused this judgement, so the test has to be searched again in new processes. */
  needsFresh?: boolean;
  /** In the plain pass: the test calls `simulate` or `explore` itself. */
  isScenario?: boolean;
  /** In a note: the run that is about to begin, in case it is the last. */
  fatalRun?: Omit<FatalRun, 'fatality'>;
}

/** A test's key is its name and a number, which tells it from the tests of the same name in its file. */
export function testKeysOf(tests: readonly { name: string }[]): string[] {
  const counts = new Map<string, number>();
  return tests.map(({ name }) => {
    const spaced = normalName(name);
    counts.set(spaced, (counts.get(spaced) ?? 0) + 1);
    return `${spaced} #${counts.get(spaced)}`;
  });
}

/** A test's id ends with a digest of its file's path, so that a replay has to load only that file. */
export const idOfTest = (path: string, key: string): string => testId(shownPath(path), key) + digestOfPath(path);

/** The ids in `h1.` tokens have no digest of a path, and give an empty string. */
export const digestInId = (id: string): string => id.slice(TEST_ID_LENGTH);

/** The date at which a test's runs start, which is today's, as in the plain run. A token keeps it in whole seconds. */
export const todayMs = (): number => Math.ceil(realDateMs() / 1000) * 1000;

/** A pass in which the tests of these files do their jobs on the loop. */
export function loopPass(suite: Suite, jobs: [TestFile, [string, Job | undefined][]][]): PluginRun<JobResult> {
  const selection = { paths: [...new Set(jobs.map(([{ path }]) => path))] };
  const settings = { jobs: Object.fromEntries(jobs.map(([file, own]) => [keyOfFile(file), Object.fromEntries(own)])) };
  return new PluginRun({ ...suite, selection }, { module: HUNT_PLUGIN, settings, onLoop: true });
}
