// The plain pass: the suite runs in real time, as its runner runs it, before any test is put on the loop.
import type { HuntedTestName, HuntOutcome } from '../../report/hunt-types';
import type { Fatality, TestFileHistory } from '../../runners/file-log';
import { type FileWithData, PluginRun, type SuiteRequest, type TestWithData } from '../../runners/run-with-plugin';
import { keyOfFile, type TestFile } from '../../runners/runner';
import { shownPath } from '../../runners/selection';
import { HUNT_PLUGIN, idOfTest, type JobResult, type PassSettings, testKeysOf } from './jobs';

/** A test that ran in the plain pass. */
export interface BaselineTest {
  file: TestFile;
  key: string;
  id: string;
  names: HuntedTestName;
  /** With `fatal`, it took its process down. A `scenario` passed, and calls `simulate` or `explore` itself. */
  status: 'passed' | 'failed' | 'fatal' | 'scenario';
  plainMs: number;
  judgement?: HuntOutcome;
  /** Set if it passed only at a second try. This is its verdict, unless the search finds a race or the order that fails it. */
  flakiness?: Omit<HuntOutcome, 'runs'>;
}

type PlainResult = Pick<TestWithData<unknown>, 'name' | 'line' | 'failure' | 'wasRetried'>;

const FILE_ITSELF = '(the file itself)';
const SCENARIO = 'it is a scenario already: it calls simulate, explore or roam itself';

export const FATAL: Record<Fatality, string> = {
  blocked: 'it hangs its process',
  idle: 'it hangs its process',
  ends: 'it ends its process',
};

function flakiness(how: string, message?: string): BaselineTest['flakiness'] {
  return {
    verdict: 'flaky',
    headline: `Flaky under the plain runner: it failed, and then passed ${how}.`,
    message,
    advice:
      'look for real time, random numbers, or state that outlives a run. No order of its replies was found to fail it.',
  };
}

/** The tests of a file that ran. Those that need no search already have their verdict. */
function baselineTestsOf(
  file: FileWithData<TestWithData<unknown>>,
  history: TestFileHistory<JobResult>,
): BaselineTest[] {
  const baselineTest = (key: string, { name, line, failure, wasRetried }: PlainResult): BaselineTest => {
    const [fatality, result] = [history.fatal.get(key), history.results.get(key)];
    const names = { name, file: shownPath(file.path), line, project: file.projectName };
    const test = { file, key, id: idOfTest(file.path, key), names, plainMs: result?.ms ?? 0 };
    const reason = fatality ? FATAL[fatality] : failure;
    if (reason !== undefined) {
      const status = fatality || history.hangs ? 'fatal' : 'failed';
      return { ...test, status, judgement: { verdict: 'failing', runs: 0, reason } };
    }
    const flaky = wasRetried ? flakiness('on a retry') : undefined;
    if (!result?.isScenario) return { ...test, status: 'passed', flakiness: flaky };
    return {
      ...test,
      status: 'scenario',
      flakiness: flaky,
      judgement: { verdict: 'unsuited', runs: 0, reason: SCENARIO },
    };
  };
  const tests = file.read();
  const ran = testKeysOf(tests).flatMap((key, index) => {
    const test = tests[index] as (typeof tests)[number];
    return test.status === 'skipped' && !history.fatal.has(key) ? [] : baselineTest(key, test);
  });
  return file.error ? [...ran, baselineTest(FILE_ITSELF, { name: FILE_ITSELF, failure: file.error })] : ran;
}

export async function runPlainPass(request: SuiteRequest, settings: PassSettings): Promise<BaselineTest[]> {
  const pass = new PluginRun<JobResult>(request, { module: HUNT_PLUGIN, settings });
  const files = (await pass.run()).sort((a, b) => a.path.localeCompare(b.path, 'en'));
  return files.flatMap((file) => baselineTestsOf(file, pass.historyOf(file)));
}

const fullKeyOf = ({ file, key }: BaselineTest): string => `${keyOfFile(file)} ${key}`;

/**
 * Runs the files of the tests that failed once more, and returns `all` with those that now pass marked as flaky. The
 * files run from their start, since a test that always fails after another one would pass if it ran alone.
 */
export async function retryFailures(request: SuiteRequest, all: BaselineTest[]): Promise<BaselineTest[]> {
  const failed = all.filter(({ status }) => status === 'failed');
  if (failed.length === 0) return all;
  const selection = { paths: [...new Set(failed.map(({ file }) => file.path))] };
  const leftOut = all.filter(({ status }) => status === 'fatal').map(({ id }) => id);
  const second = await runPlainPass({ ...request, selection }, { leftOut });
  const secondByKey = new Map(second.map((test) => [fullKeyOf(test), test]));
  const filesWithTests = new Set(all.flatMap(({ file, key }) => (key === FILE_ITSELF ? [] : file)));
  return all.flatMap((test) => {
    if (test.status !== 'failed') return test;
    const again = secondByKey.get(fullKeyOf(test));
    const flaky = flakiness('when it ran again', test.judgement?.reason);
    if (test.key !== FILE_ITSELF) {
      const passes = again?.status === 'passed' || again?.status === 'scenario';
      return passes ? { ...again, file: test.file, flakiness: flaky } : test;
    }
    const others = second.filter(({ file }) => keyOfFile(file) === keyOfFile(test.file));
    if (again || others.length === 0) return test;
    // A file that gave no test at all has most likely lost its worker, so its second run counts in place of the first.
    return filesWithTests.has(test.file) ? { ...test, flakiness: flaky } : others;
  });
}
