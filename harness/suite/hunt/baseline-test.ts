import type { HuntedTestName, HuntOutcome } from '../../report/hunt-types';
import { testKeysOf } from './marks';
import type { Pass, RunFile } from './passes';
import { shownPath } from './plugin';
import { testId } from './token';

/** A test that the plain runner ran. */
export interface BaselineTest {
  file: RunFile;
  key: string;
  id: string;
  names: HuntedTestName;
  passes: boolean;
  plainMs: number;
  judgement?: HuntOutcome;
}

const FILE_ITSELF = '(the file itself)';

export const FATAL = { hangs: 'it hangs its process', ends: 'it ends its process' };

/** The tests of a file, as the plain pass left them. Those that fail have their verdict. */
export function baselineTestsOf(file: RunFile, plain: Pass): BaselineTest[] {
  const { results, fatal } = plain.marksOf(file).read();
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
    const fate = fatal.get(key);
    return status === 'skipped' && !fate ? [] : baselineTest(key, name, line, fate ? FATAL[fate] : failure);
  });
  return file.error ? [...ran, baselineTest(FILE_ITSELF, FILE_ITSELF, undefined, file.error)] : ran;
}
