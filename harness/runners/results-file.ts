// How a runner's processes tell the command what happens: in lines of the file that INTERLEAVE_RESULTS names.
import { appendFileSync, existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { type ChildEnding, runNode } from './child';
import { type FileOutcome, keyOfFile, type RunnerResult, type RunRequest, type TestFile } from './runner';

const PROGRESS_MS = 500;

/** A file is written when it starts and again with its outcome, so that a runner that dies leaves word of where. */
type Line = 'start' | 'complete' | { problem: string } | TestFile | FileOutcome;

export function addResult(line: Line): void {
  if (process.env.INTERLEAVE_RESULTS) appendFileSync(process.env.INTERLEAVE_RESULTS, `${JSON.stringify(line)}\n`);
}

export function readJsonLines<Value>(file: string): Value[] {
  const lines = existsSync(file) ? readFileSync(file, 'utf8').split('\n') : [];
  // What follows the last line break is nothing, or half a line from a process that was killed.
  return lines.slice(0, -1).map((line) => JSON.parse(line));
}

function readResults(path: string): Omit<RunnerResult, keyof ChildEnding> {
  const all = readJsonLines<Line>(path);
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

/** Lends `work` an empty directory. */
export async function withScratch<T>(work: (directory: string) => Promise<T>): Promise<T> {
  const directory = mkdtempSync(join(tmpdir(), 'interleave-'));
  try {
    return await work(directory);
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}

/** Runs a program that starts a runner and writes its results to a file. */
export function launch(program: string[], { target, args, quiet, env, onProgress }: RunRequest): Promise<RunnerResult> {
  return withScratch(async (scratch) => {
    const resultsFile = join(scratch, 'results.jsonl');
    const timer = onProgress && setInterval(() => onProgress(readResults(resultsFile).files), PROGRESS_MS);
    const ending = await runNode([...program, ...args], {
      stdio: quiet ? ['ignore', 'pipe', 'pipe'] : 'inherit',
      env: {
        ...process.env,
        INTERLEAVE_PLUGIN: undefined,
        INTERLEAVE_SPLIT: undefined,
        ...env,
        INTERLEAVE_RESULTS: resultsFile,
        INTERLEAVE_TARGET: target && JSON.stringify(target),
        ...(target && { INTERLEAVE_CACHE: dirname(target.directory) }),
      },
    }).finally(() => clearInterval(timer));
    return { ...ending, ...readResults(resultsFile) };
  });
}
