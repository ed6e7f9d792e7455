import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { assertWritable, writeWhole } from '../report/formats/write-whole';
import { InterleaveError } from '../trace/interleave-error';

export const STDOUT = '-';

/** `--json src/app.test.js` is an easy slip, as a runner's own `--json` takes no file. */
const PROJECT_FILE = /\.[cm]?[jt]sx?$|^(package(-lock)?|tsconfig|\w+\.config)\.json$/;

/** Checks, before any work is done, that each output can be written and destroys nothing. */
export function checkOutputs(outputs: Record<string, string | undefined>, inputs: Record<string, string>): void {
  const taken = new Map(Object.entries(inputs).map(([name, path]) => [resolve(path), name]));
  for (const [option, path] of Object.entries(outputs)) {
    if (path === undefined) continue;
    if (path !== STDOUT && /^(-|$)/.test(path))
      throw new InterleaveError(`${option} needs a file name, but got "${path}".`);
    const other = taken.get(resolve(path));
    if (other) throw new InterleaveError(`${option} and ${other} both name ${path}. Give each a file of its own.`);
    taken.set(resolve(path), option);
    if (path === STDOUT) continue;
    if (existsSync(path) && PROJECT_FILE.test(basename(path))) {
      throw new InterleaveError(`${option} would overwrite ${path}. It takes the name of the file to write.`);
    }
    assertWritable(path);
  }
}

export function writeOutput(path: string, text: string): void {
  if (path === STDOUT) process.stdout.write(text);
  else writeWhole(path, text);
}
