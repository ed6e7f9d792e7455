import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, rmSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';

/** These outrank any `.npmrc`. npm's own retries would take over a minute to report a dead network. */
const FIXED_OPTIONS = [
  '--json',
  '--global=false',
  '--workspaces=false',
  '--update-notifier=false',
  '--fetch-retry-mintimeout=500',
  '--fetch-retry-maxtimeout=1000',
];

export type NpmAnswer = { ok: true; output: string } | { ok: false; notFound: boolean; cause: string };

/** On Windows `npm` is a batch file, which only a shell can start, so Node is given npm's own script. */
function npmCommand(): [string, ...string[]] {
  if (process.platform !== 'win32') return ['npm'];
  const script = [...(process.env.PATH ?? '').split(delimiter), dirname(process.execPath)]
    .map((directory) => join(directory, 'node_modules', 'npm', 'bin', 'npm-cli.js'))
    .find((path) => existsSync(path));
  return script ? [process.execPath, script] : ['npm'];
}

/** The nearest `.npmrc` beside a package.json, which in a monorepo may be the root's. */
function projectSettings(directory: string): string | undefined {
  const settings = join(directory, '.npmrc');
  if (existsSync(settings) && existsSync(join(directory, 'package.json'))) return settings;
  return dirname(directory) === directory ? undefined : projectSettings(dirname(directory));
}

/**
 * Gives npm the project's `.npmrc`. A link is preferred, so that an interrupted install leaves no copy of a token
 * behind.
 */
function linkSettings(path: string): void {
  const settings = projectSettings(process.cwd());
  if (!settings) return;
  try {
    symlinkSync(settings, path);
  } catch {
    copyFileSync(settings, path);
  }
}

function readFailure(stdout: string, stderr: string): NpmAnswer {
  try {
    const { code, summary }: { code?: string; summary: string } = JSON.parse(stdout).error;
    const cause = [code, summary.split('\n')[0]].filter(Boolean).join(': ');
    return { ok: false, notFound: code === 'E404' || code === 'ETARGET', cause };
  } catch {
    return { ok: false, notFound: false, cause: stderr.trim().split('\n')[0] || 'npm stopped without a message' };
  }
}

/** Runs npm in `stage`, with no shell, under the registry settings of the project in the working directory. */
export function runNpm(stage: string, args: readonly string[], timeoutMs: number): NpmAnswer {
  const [program, ...script] = npmCommand();
  const settings = join(stage, '.npmrc');
  linkSettings(settings);
  const { error, status, stdout, stderr } = spawnSync(
    program,
    [...script, ...args, `--prefix=${stage}`, ...FIXED_OPTIONS],
    { cwd: stage, env: process.env, encoding: 'utf8', timeout: timeoutMs, killSignal: 'SIGKILL', windowsHide: true },
  );
  rmSync(settings, { force: true });
  if (!error) return status === 0 ? { ok: true, output: stdout } : readFailure(stdout, stderr);
  const causes: Record<string, string> = {
    ENOENT: 'npm is not on the PATH',
    ETIMEDOUT: `npm did not finish in ${timeoutMs / 1000} s`,
  };
  return { ok: false, notFound: false, cause: causes[(error as NodeJS.ErrnoException).code ?? ''] ?? error.message };
}

export const NPM_REMEDY = 'Check that npm runs here and can reach its registry, then try again.';
