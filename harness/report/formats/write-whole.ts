import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InterleaveError } from '../../trace/interleave-error';

function cannotWrite(path: string, error: unknown): InterleaveError {
  const { code, message } = error as NodeJS.ErrnoException;
  return new InterleaveError(
    `Cannot write ${path} (${code ?? message}). Name a file in a folder that you can write to.`,
  );
}

/** Throws now if `writeWhole` would fail for this path after a long run. It creates nothing. */
export function assertWritable(path: string): void {
  try {
    let existing = resolve(path);
    while (!existsSync(existing) && dirname(existing) !== existing) existing = dirname(existing);
    const isItself = existing === resolve(path);
    if (statSync(existing).isDirectory() === isItself)
      throw new Error(isItself ? 'it is a folder' : `${existing} is a file`);
    accessSync(existing, constants.W_OK);
    // A file is replaced by renaming a new one in its folder.
    if (statSync(existing).isFile()) accessSync(dirname(realpathSync(existing)), constants.W_OK);
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

/**
 * Writes atomically, so that a reader finds the old file or the new one and never a part. A link is followed, and a
 * pipe or a device is written to directly.
 */
export function writeWhole(path: string, text: string): void {
  let draft: string | undefined;
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats && !stats.isFile()) {
      writeFileSync(path, text);
      return;
    }
    const real = stats ? realpathSync(path) : path;
    mkdirSync(dirname(real), { recursive: true });
    draft = `${real}.${process.pid}.part`;
    writeFileSync(draft, text, { mode: stats?.mode });
    renameSync(draft, real);
  } catch (error) {
    if (draft && existsSync(draft)) rmSync(draft);
    throw cannotWrite(path, error);
  }
}
