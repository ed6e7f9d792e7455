import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import semver from 'semver';
import { InterleaveError } from '../../trace/interleave-error';
import type { Trace } from '../../trace/types';
import { type ChildEnding, runNode } from '../child';
import type { InstalledTarget } from '../targets/target';
import { type Outcome, readOutcome } from './outcome';
import { reactScripts } from './react-scripts';

const OLDEST_JEST = '24.9.0';

export interface JestRequest {
  /** Jest's package.json, from `findJest`. */
  jest: string;
  /** Without one, the project's own React is used. */
  target?: InstalledTarget;
  args: readonly string[];
  /** Collect Jest's output in place of showing it. */
  quiet?: boolean;
  env?: NodeJS.ProcessEnv;
}

/** A line that the environment writes for each finished run. */
export interface TraceRecord {
  file: string;
  test: string;
  trace: Trace;
}

export type JestResult = Outcome & ChildEnding;

/** The package.json of the Jest that the first of `directories` to have one would use. */
export function findJest(...directories: string[]): string {
  let manifest: string;
  try {
    // pnpm keeps the Jest of Create React App out of the project's own reach.
    const app = reactScripts(directories[0] ?? '', []);
    manifest = require.resolve('jest/package.json', { paths: app ? [dirname(app[0])] : directories });
  } catch {
    throw new InterleaveError(
      `Jest is not installed in ${directories[0]}. Run this in your project, after \`npm install --save-dev jest\`.`,
    );
  }
  const { version } = require(manifest);
  if (semver.lt(version, OLDEST_JEST)) {
    throw new InterleaveError(
      `Jest ${version} is too old to be led to another React. Update it to ${OLDEST_JEST} or later.`,
    );
  }
  return manifest;
}

/** Runs Jest once, in the working directory, with the configuration that it finds there. */
export async function runJest({ jest, target, args, quiet, env }: JestRequest): Promise<JestResult> {
  const scratch = mkdtempSync(join(tmpdir(), 'interleave-'));
  try {
    const ending = await runNode([require.resolve('./launcher'), jest, ...args], {
      stdio: quiet ? ['ignore', 'pipe', 'pipe'] : 'inherit',
      env: {
        ...process.env,
        ...env,
        INTERLEAVE_OUTCOME: scratch,
        INTERLEAVE_TARGET: target && JSON.stringify(target),
        ...(target && { INTERLEAVE_CACHE: dirname(target.directory) }),
      },
    });
    return { ...ending, ...readOutcome(scratch) };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
