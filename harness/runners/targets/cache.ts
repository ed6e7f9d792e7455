import { randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, realpathSync, rmSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import envPaths from 'env-paths';
import { InterleaveError } from '../../trace/interleave-error';

/** This is far longer than npm may take, so the directory of an install that is still running is never deleted. */
const STALE_STAGE_MS = 60 * 60 * 1000;

function explainUnwritable<T>(directory: string, write: () => T): T {
  try {
    return write();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new InterleaveError(
      `Cannot write to the cache at ${directory} (${code}). Set INTERLEAVE_CACHE to a directory that you can write to.`,
    );
  }
}

/** The cache's real path, as resolvers report it. */
export function cacheDirectory(): string {
  const directory = resolve(process.env.INTERLEAVE_CACHE || envPaths('react-interleave', { suffix: '' }).cache);
  return explainUnwritable(directory, () => {
    mkdirSync(directory, { recursive: true });
    return realpathSync(directory);
  });
}

function discard(directory: string): void {
  try {
    rmSync(directory, { recursive: true, force: true });
  } catch {
    // A process still has a file in it open. A later install will delete it.
  }
}

function deleteAbandoned(staging: string, nowMs: number): void {
  for (const name of readdirSync(staging).filter((each) => each.startsWith('stage-'))) {
    const stats = statSync(join(staging, name), { throwIfNoEntry: false });
    if (stats && nowMs - stats.mtimeMs > STALE_STAGE_MS) discard(join(staging, name));
  }
}

/**
 * Gives `work` an empty temporary directory on the cache's file system, from which a rename into the cache is atomic.
 */
export function withStagingDirectory<T>(work: (stage: string) => T): T {
  const cache = cacheDirectory();
  const staging = join(cache, 'staging');
  const stage = join(staging, `stage-${randomUUID()}`);
  explainUnwritable(cache, () => mkdirSync(stage, { recursive: true }));
  try {
    // The file system tells the time, because inside a test `Date` may be virtual.
    deleteAbandoned(staging, statSync(stage).mtimeMs);
    return work(stage);
  } finally {
    discard(stage);
  }
}
