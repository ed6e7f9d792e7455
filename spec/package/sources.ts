import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Ended, ROOT, start, workspace } from '../cli/workspace';

// An installation from git builds the package, after installing all that its development needs.
jest.setTimeout(900_000);

/** As in a user's shell: without what `npm run` and Jest have put into the environment. */
const ENV = {
  ...Object.fromEntries(
    Object.keys(process.env)
      .filter((name) =>
        /^(npm_(package|lifecycle|command|config_(local_prefix|loglevel))|INTERLEAVE_(?!CACHE)|NODE_ENV)/.test(name),
      )
      .map((name) => [name, undefined]),
  ),
  PATH: process.env.PATH?.replace(/[^:;]*node_modules[\\/]\.bin[:;]/g, ''),
  NO_COLOR: '1',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_prefer_offline: 'true',
};

/** Makes the commands that follow, in this spec, run on the Node in `directory`. */
export function useNode(directory: string): void {
  ENV.PATH = `${directory}${delimiter}${ENV.PATH}`;
}

export type Command = readonly [string, ...string[]];

export const NPM: Command = ['npm'];
export const PNPM: Command = ['npx', '--yes', 'pnpm@10.34.10'];

export async function run(cwd: string, [program, ...args]: Command): Promise<Ended & { output: string }> {
  const ended = await start(program, args, { cwd, env: ENV }).ended;
  return { ...ended, output: ended.stdout + ended.stderr };
}

/** Gives the output of a command that has to succeed. */
export async function succeed(cwd: string, command: Command): Promise<string> {
  const { code, output } = await run(cwd, command);
  if (code !== 0) throw new Error(`${command.join(' ')} ended with ${code}:\n${output}`);
  return output;
}

/** Fills `directory` with the checkout's files as they are now, without what git ignores. */
function copyCheckout(directory: string): void {
  const listed = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: ROOT });
  for (const path of String(listed).split('\0')) {
    if (path && existsSync(join(ROOT, path))) cpSync(join(ROOT, path), join(directory, path));
  }
}

/** Packs a copy, because packing rebuilds the dist that other specs are using. */
export async function tarball(): Promise<string> {
  const copy = workspace();
  copyCheckout(copy);
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'), 'junction');
  await succeed(copy, ['npm', 'pack']);
  return join(copy, readdirSync(copy).find((name) => name.endsWith('.tgz')) as string);
}

export async function gitUrl(): Promise<string> {
  const copy = workspace();
  copyCheckout(copy);
  const author = ['-c', 'user.name=spec', '-c', 'user.email=spec@example.com', '-c', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '.'], [...author, 'commit', '--message=Copy']]) {
    await succeed(copy, ['git', ...args]);
  }
  return `git+${pathToFileURL(copy)}#${(await succeed(copy, ['git', 'rev-parse', 'HEAD'])).trim()}`;
}

/** A planted race with its fix. It is both JSX and strict TSX. */
export const RACE = readFileSync(join(__dirname, 'fixtures/race.jsx'), 'utf8');
export const RACE_FOR_VITEST = `import { expect, test } from 'vitest';\n${RACE}`;

export async function expectRaceFound(cwd: string, command: Command, react: string): Promise<void> {
  const { code, output } = await run(cwd, command);
  expect(output).toContain(`Race found on React ${react}`);
  expect(output).toContain('search#2 was answered before search#1');
  expect(output).toMatch(/Tests:? +1 failed(,| \|) 1 passed/);
  expect(code).toBe(1);
}
