import type { Judgement, TestName } from '../../report/hunt-types';
import { keysOf } from './marks';
import type { Pass, RunFile } from './passes';
import { testId } from './token';
import { shownPath } from './watcher';

/** A test that the plain runner ran. */
export interface Quarry {
  file: RunFile;
  key: string;
  id: string;
  names: TestName;
  passes: boolean;
  plainMs: number;
  judgement?: Judgement;
}

const FILE_ITSELF = '(the file itself)';

export const FATAL = { hangs: 'it hangs its process', ends: 'it ends its process' };

/** The tests of a file, as the plain pass left them. Those that fail have their verdict. */
export function quarryOf(file: RunFile, plain: Pass): Quarry[] {
  const { results, fatal } = plain.marksOf(file).read();
  const tests = file.read();
  const path = shownPath(file.path);
  const quarry = (key: string, name: string, line: number | undefined, failure: string | undefined): Quarry => ({
    file,
    key,
    id: testId(path, key),
    names: { name, file: path, line, project: file.projectName },
    passes: failure === undefined,
    plainMs: results.get(key)?.ms ?? 0,
    judgement: failure === undefined ? undefined : { verdict: 'failing', runs: 0, reason: failure },
  });
  const ran = keysOf(tests).flatMap((key, index) => {
    const { name, line, status, failure } = tests[index] as (typeof tests)[number];
    const fate = fatal.get(key);
    return status === 'skipped' && !fate ? [] : quarry(key, name, line, fate ? FATAL[fate] : failure);
  });
  return file.error ? [...ran, quarry(FILE_ITSELF, FILE_ITSELF, undefined, file.error)] : ran;
}
