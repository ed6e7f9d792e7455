import { type ChildProcess, spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const ROOT = join(__dirname, '..', '..');
export const MAIN = join(ROOT, 'dist/harness/cli/main.js');

/** Only a bound: a first run installs targets, on a machine of any speed. */
const TIMEOUT_MS = 300_000;
const POLL_MS = 25;

jest.setTimeout(TIMEOUT_MS);

const directories: string[] = [];

afterAll(() => {
  for (const directory of directories) rmSync(directory, { recursive: true, force: true });
});

/** A directory outside the checkout, holding `files`, that is removed after the spec. */
export function workspace(files: Record<string, string> = {}): string {
  const directory = realpathSync(mkdtempSync(join(tmpdir(), 'interleave-spec-')));
  directories.push(directory);
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), text);
  }
  return directory;
}

/** Lends a directory the checkout's Jest, and React 19 as its own. */
export function withModules(directory: string): string {
  symlinkSync(join(ROOT, 'node_modules'), join(directory, 'node_modules'), 'junction');
  return directory;
}

export interface Ended {
  code: number | null;
  stdout: string;
  stderr: string;
}

export interface Place {
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  /** In a process group of its own, as a shell would start it. */
  detached?: boolean;
}

export function start(
  program: string,
  args: string[],
  place: Place = {},
): { child: ChildProcess; ended: Promise<Ended> } {
  const env = { ...process.env, FORCE_COLOR: undefined, COLUMNS: undefined, JEST_WORKER_ID: undefined, ...place.env };
  const child = spawn(program, args, { ...place, env });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (text: string) => {
      output[name] += text;
    });
  }
  const ended = new Promise<Ended>((resolve, reject) => {
    child.on('error', reject).on('close', (code) => resolve({ code, ...output }));
  });
  return { child, ended };
}

export function interleave(args: string[], place?: Place): Promise<Ended> {
  return start(process.execPath, [MAIN, ...args], place).ended;
}

export async function eventually(holds: () => boolean): Promise<void> {
  for (let waitedMs = 0; !holds(); waitedMs += POLL_MS) {
    if (waitedMs > TIMEOUT_MS / 2) throw new Error(`Never true: ${holds}`);
    await sleep(POLL_MS);
  }
}
