// What the command asks of the hunt's plugin in one pass through the test files, and what it hears back.
import type { HuntOutcome } from '../../report/hunt-types';
import { normalName, PluginRun, type SuiteRequest } from '../../runners/run-with-plugin';
import { keyOfFile, type TestFile } from '../../runners/runner';
import type { ReplySchedule, TestRunResult } from '../../scenario/existing-test/types';

export const HUNT_PLUGIN = require.resolve('./plugin');

export type Suite = Omit<SuiteRequest, 'selection' | 'onProgress'>;

export interface PassSettings {
  /** The jobs of each file, by `keyOfFile` and then by the test's key. The plain pass has none. */
  jobs?: Record<string, Record<string, Job>>;
  /** In the plain pass of a replay, the ids of the only tests that matter. */
  only?: string[];
}

/** What to do with a test: search its schedules, play one schedule, or only run it. A test with no job is skipped. */
export type Job =
  | {
      kind: 'search';
      id: string;
      seed: number;
      maxRuns: number;
      plainMs: number;
      allowedMs?: number;
      replay?: ReplySchedule;
    }
  | { kind: 'play'; schedule: ReplySchedule; plainMs: number }
  | { kind: 'run' };

export interface JobResult {
  ms: number;
  judgement?: HuntOutcome;
  result?: TestRunResult;
  /** Earlier runs may have caused this judgement, so the test has to be searched again in new processes. */
  needsFresh?: boolean;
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

/** A pass in which the tests of these files do their jobs on the loop. */
export function loopPass(suite: Suite, jobs: [TestFile, [string, Job][]][]): PluginRun<JobResult> {
  const selection = { paths: [...new Set(jobs.map(([{ path }]) => path))] };
  const settings = { jobs: Object.fromEntries(jobs.map(([file, own]) => [keyOfFile(file), Object.fromEntries(own)])) };
  return new PluginRun({ ...suite, selection }, { module: HUNT_PLUGIN, settings, onLoop: true });
}
