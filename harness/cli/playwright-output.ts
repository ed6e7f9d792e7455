import { existsSync, readFileSync } from 'node:fs';
import { assertWritable } from '../report/formats/write-whole';
import { FILE_OPENING, formatPlaywrightFile, type PlaywrightTest } from '../report/playwright/file';
import { printable } from '../report/printable';
import { plural } from '../report/test-lists';
import { InterleaveError } from '../trace/interleave-error';
import { STDOUT, writeOutput } from './output-files';

/** What a stored file may have on a finding. */
export interface ExportableFinding {
  headline?: string;
  playwright?: PlaywrightTest;
}

const NOT_KEPT =
  'The file does not have its steps. Save the result of check, of roam.check, or of `interleave roam --json`.';

/** Only a file that this command wrote is replaced, since any other may be the user's own test. */
function assertReplaceable(path: string): void {
  if (path === STDOUT) return;
  if (!/\.[cm]?[jt]s$/.test(path))
    throw new InterleaveError(
      `--playwright needs the name of a test file, such as race.spec.ts, but got "${printable(path)}".`,
    );
  assertWritable(path);
  const existing = existsSync(path) ? readFileSync(path, 'utf8') : '';
  if (existing && !existing.startsWith(FILE_OPENING))
    throw new InterleaveError(`--playwright would overwrite ${path}, which it did not write. Give another name.`);
}

/** Writes a test for each finding that a browser can be made to repeat, and says why it cannot for each of the others. */
export function writePlaywrightFile(path: string, findings: readonly ExportableFinding[]): void {
  assertReplaceable(path);
  if (findings.length === 0)
    throw new InterleaveError('The file has no finding of roam or explore, so there is no test to write.');
  const all = findings.flatMap(({ playwright }) => playwright?.test ?? []);
  // Playwright refuses two tests with one title.
  const titleOf = (test: string): string => test.slice(0, test.indexOf('\n'));
  const tests = all.map((test, at) =>
    all.slice(0, at).some((other) => titleOf(other) === titleOf(test))
      ? test.replace(/', async \(\{ page \}\) => \{$/m, ` (${at + 1})$&`)
      : test,
  );
  const refusals = findings
    .filter(({ playwright }) => !playwright?.test)
    .map(
      ({ headline = 'The finding', playwright }) =>
        `${printable(headline)}\n  ${printable(playwright?.obstacle ?? NOT_KEPT)}`,
    )
    .join('\n');
  if (tests.length === 0)
    throw new InterleaveError(`Nothing was written, since a browser cannot be made to repeat this:\n${refusals}`);
  writeOutput(path, formatPlaywrightFile(tests, !/\.[cm]?js$/.test(path)));
  if (refusals) process.stderr.write(`Left out, since a browser cannot be made to repeat them:\n${refusals}\n`);
  if (path !== STDOUT) process.stdout.write(`Wrote ${path}, with ${plural(tests.length, 'test')}\n`);
}
