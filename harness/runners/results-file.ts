// Starts a runner, and collects the outcomes that our reporter sends from inside it.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { InterleaveError } from '../trace/interleave-error';
import { Channel } from './channel';
import { type ChildEnding, runNode } from './child';
import { type FileOutcome, keyOfFile, type RunnerResult, type RunRequest, type TestFile } from './runner';

const PROGRESS_MS = 500;
const RESULTS = 'results';

/** A test file is reported when it starts and again with its outcome, so the command knows where a runner died. */
type Line = 'start' | 'complete' | { problem: string } | TestFile | FileOutcome;

export function addResult(line: Line): void {
  new Channel(RESULTS).send(line);
}

function readResults(results: Channel<Line>): Omit<RunnerResult, keyof ChildEnding> {
  const all = results.read();
  // In watch mode, the last run counts.
  const lines = all.slice(all.lastIndexOf('start') + 1);
  const named = lines.filter((line) => typeof line === 'object' && 'path' in line);
  const latest = [...new Map(named.map((file) => [keyOfFile(file), file])).values()];
  return {
    files: latest.filter((file): file is FileOutcome => 'tests' in file),
    unfinished: latest.filter((file) => !('tests' in file)),
    complete: lines.includes('complete'),
    problems: [...new Set(all.flatMap((line) => (typeof line === 'object' && 'problem' in line ? line.problem : [])))],
  };
}

function makeScratch(): string {
  try {
    return mkdtempSync(join(tmpdir(), 'interleave-'));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new InterleaveError(
      `Cannot make a folder for temporary files in ${tmpdir()} (${code === 'ENOENT' ? 'it does not exist' : code}). ` +
        'Set TMPDIR, or TEMP on Windows, to a folder that you can write to.',
    );
  }
}

/** Calls `work` with an empty directory, and removes that afterwards. */
export async function withScratch<T>(work: (directory: string) => Promise<T>): Promise<T> {
  const directory = makeScratch();
  try {
    return await work(directory);
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}

/** Runs `program`, which is the launcher of Jest or of Vitest, to its end. */
export function launch(program: string[], request: RunRequest): Promise<RunnerResult> {
  return withScratch(async (scratch) => {
    const { target, args, quiet, env, onProgress, signal, channelDirectory = scratch } = request;
    const results = new Channel<Line>(RESULTS, channelDirectory).clear();
    const timer = onProgress && setInterval(() => onProgress(readResults(results).files), PROGRESS_MS);
    const ending = await runNode([...program, ...args], {
      signal,
      stdio: quiet ? ['ignore', 'pipe', 'pipe'] : 'inherit',
      env: {
        ...process.env,
        INTERLEAVE_SPLIT: undefined,
        ...env,
        INTERLEAVE_CHANNEL: channelDirectory,
        INTERLEAVE_TARGET: target && JSON.stringify(target),
        ...(target && { INTERLEAVE_CACHE: dirname(target.directory) }),
      },
    }).finally(() => clearInterval(timer));
    return { ...ending, ...readResults(results) };
  });
}
