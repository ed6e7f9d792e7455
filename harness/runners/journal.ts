// How a runner's processes tell the command what happens: in lines of the file that INTERLEAVE_JOURNAL names.
import { appendFileSync, existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { type ChildEnding, runNode } from './child';
import { type FileOutcome, keyOfFile, type RunRequest, type RunResult, type TestFile } from './runner';

const PROGRESS_MS = 500;

/** A file is written when it starts and again with its outcome, so that a runner that dies leaves word of where. */
type Line = 'start' | 'complete' | { problem: string } | TestFile | FileOutcome;

export function addToJournal(line: Line): void {
  if (process.env.INTERLEAVE_JOURNAL) appendFileSync(process.env.INTERLEAVE_JOURNAL, `${JSON.stringify(line)}\n`);
}

export function readJsonLines<Value>(file: string): Value[] {
  const lines = existsSync(file) ? readFileSync(file, 'utf8').split('\n') : [];
  // What follows the last line break is nothing, or half a line from a process that was killed.
  return lines.slice(0, -1).map((line) => JSON.parse(line));
}

function readJournal(path: string): Omit<RunResult, keyof ChildEnding> {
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

/** Runs a program that starts a runner and keeps the journal. */
export function launch(program: string[], { target, args, quiet, env, onProgress }: RunRequest): Promise<RunResult> {
  return withScratch(async (scratch) => {
    const journal = join(scratch, 'journal.jsonl');
    const timer = onProgress && setInterval(() => onProgress(readJournal(journal).files), PROGRESS_MS);
    const ending = await runNode([...program, ...args], {
      stdio: quiet ? ['ignore', 'pipe', 'pipe'] : 'inherit',
      env: {
        ...process.env,
        INTERLEAVE_WATCH: undefined,
        INTERLEAVE_SPLIT: undefined,
        ...env,
        INTERLEAVE_JOURNAL: journal,
        INTERLEAVE_TARGET: target && JSON.stringify(target),
        ...(target && { INTERLEAVE_CACHE: dirname(target.directory) }),
      },
    }).finally(() => clearInterval(timer));
    return { ...ending, ...readJournal(journal) };
  });
}
