import type { HuntedTestName, HuntOutcome } from '../../report/hunt-types';
import type { FileHistory } from '../../runners/file-log';
import type { FileWithData, TestWithData } from '../../runners/run-with-plugin';
import type { TestFile } from '../../runners/runner';
import { type JobResult, testKeysOf } from './jobs';
import { shownPath } from './plugin';
import { testId } from './token';

/** A test that ran in the plain pass, which is the first run of the suite, in real time and as its runner does it. */
export interface BaselineTest {
  file: TestFile;
  key: string;
  id: string;
  names: HuntedTestName;
  passes: boolean;
  plainMs: number;
  judgement?: HuntOutcome;
}

const FILE_ITSELF = '(the file itself)';

export const FATAL = { hangs: 'it hangs its process', ends: 'it ends its process' };

/** The tests of a file after the plain pass. Those that failed in it already have their verdict. */
export function baselineTestsOf(
  file: FileWithData<TestWithData<unknown>>,
  { results, fatal }: FileHistory<JobResult>,
): BaselineTest[] {
  const tests = file.read();
  const path = shownPath(file.path);
  const baselineTest = (
    key: string,
    name: string,
    line: number | undefined,
    failure: string | undefined,
  ): BaselineTest => ({
    file,
    key,
    id: testId(path, key),
    names: { name, file: path, line, project: file.projectName },
    passes: failure === undefined,
    plainMs: results.get(key)?.ms ?? 0,
    judgement: failure === undefined ? undefined : { verdict: 'failing', runs: 0, reason: failure },
  });
  const ran = testKeysOf(tests).flatMap((key, index) => {
    const { name, line, status, failure } = tests[index] as (typeof tests)[number];
    const fatality = fatal.get(key);
    return status === 'skipped' && !fatality ? [] : baselineTest(key, name, line, fatality ? FATAL[fatality] : failure);
  });
  return file.error ? [...ran, baselineTest(FILE_ITSELF, FILE_ITSELF, undefined, file.error)] : ran;
}
