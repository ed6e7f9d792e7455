import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fakeNpm } from '../runners/targets/fake-npm';
import { eventually, interleave, MAIN, start, withModules, workspace } from './workspace';

const project = (files: Record<string, string>): string => withModules(workspace({ 'package.json': '{}', ...files }));
const lines = (text: string): string[] => text.trim().split('\n');

test("redirects React in each of a configuration's projects, and keeps their own resolvers and reporter", async () => {
  const cwd = withModules(workspace());
  cpSync(join(__dirname, 'fixtures/projects'), cwd, { recursive: true });
  const before = readdirSync(cwd);
  const args = ['test', '--config', 'projects.config.js', '--react', '16.8.6,18-legacy', '--react=19', '-i'];
  const { code, stdout, stderr } = await interleave(args, { cwd });
  expect(stderr).not.toContain('●');
  expect(stderr.match(/the project's reporter/g)).toHaveLength(3);
  expect(lines(stdout)).toEqual([
    'PASS  React 16.8.6                14 passed, 0 failed',
    'PASS  React 18.3.1 (legacy root)  14 passed, 0 failed',
    'PASS  React 19.3.1                14 passed, 0 failed',
  ]);
  expect(code).toBe(0);
  expect(readdirSync(cwd)).toEqual(before);
});

test("does not fall back on the project's React for a subpath that the target lacks", async () => {
  const cwd = project({ 'a.test.js': "require('react-dom/client'); test('loads', () => {});" });
  const { code, stdout } = await interleave(['test', '--react', '17, 18'], { cwd });
  expect(lines(stdout)).toEqual([
    'FAIL  React 17.0.2  0 passed, 1 failed. This React has no react-dom/client.',
    'PASS  React 18.3.1  1 passed, 0 failed',
  ]);
  expect(code).toBe(1);
});

test("uses the project's own React if no target is named, and leaves stdout to --json", async () => {
  const cwd = project({
    'a.test.js': `test('own', () => {
      expect(process.env.INTERLEAVE_TARGET).toBeUndefined();
      expect(require.resolve('react')).toBe(${JSON.stringify(require.resolve('react'))});
    });`,
  });
  const { code, stdout, stderr } = await interleave(['test', '--json'], { cwd, env: { INTERLEAVE_TARGET: '{}' } });
  expect(JSON.parse(stdout).numPassedTests).toBe(1);
  expect(stderr).toContain("PASS  The project's React  1 passed, 0 failed");
  expect(code).toBe(0);
});

describe('companions', () => {
  test('Testing Library and the test renderer fit each target', async () => {
    const cwd = project({
      'a.test.js': `/** @jest-environment jsdom */
        const { createElement, version } = require('react');
        const { render, screen } = require('@testing-library/react');
        test('fit', () => {
          expect(render(createElement('p', null, 'hello')).container.textContent).toBe('hello');
          expect(screen).toBe(require('@testing-library/dom').screen);
          expect(require('react-test-renderer/package.json').version).toBe(version);
          expect(require('react-test-renderer').create).toBeInstanceOf(Function);
        });`,
    });
    const { code, stderr } = await interleave(['test', '--react', '17,19'], { cwd });
    expect(stderr).not.toContain('●');
    expect(code).toBe(0);
  });

  test('any enzyme adapter leads to the one for the target', async () => {
    const cwd = project({
      'a.test.js': `/** @jest-environment jsdom */
        global.TextEncoder = require('util').TextEncoder;
        const loaded = require('enzyme-adapter-react-16');
        test('fit', () => {
          const { name } = loaded.default ?? loaded;
          expect(name).toBe({ 17: 'ReactSeventeenAdapter', 18: 'ReactEighteenAdapter' }[parseInt(require('react').version)]);
        });`,
    });
    const { code, stderr } = await interleave(['test', '--react', '17,18'], { cwd });
    expect(stderr).not.toContain('●');
    expect(code).toBe(0);
  });

  test("one is installed only when it is asked for and the project's does not fit", async () => {
    const npm = fakeNpm();
    const cwd = project({
      'app/node_modules/@testing-library/react/package.json': '{ "version": "14.0.0" }',
      'app/node_modules/@testing-library/react/index.js': 'exports.own = true;',
      'app/a.test.js': "test('own', () => expect(require('@testing-library/react').own).toBe(true));",
    });
    const { stdout, stderr } = await interleave(['test', '--react', '17,18,19'], { cwd, env: npm.env() });
    expect(lines(stdout).map((line) => line.slice(0, 4))).toEqual(['FAIL', 'PASS', 'FAIL']);
    expect(stderr.match(/(?<=Installing .*)@testing-library\/react@\d+/g)).toEqual([
      '@testing-library/react@12',
      '@testing-library/react@16',
    ]);
    expect(npm.calls()).toHaveLength(5);
  });

  test('one that cannot be installed is a fault in the set-up', async () => {
    const npm = fakeNpm();
    const cwd = project({ 'a.test.js': "require('react-test-renderer');" });
    await interleave(['test', '--react', '17', '--listTests'], { cwd, env: npm.env() });
    const { code, stdout } = await interleave(['test', '--react', '17'], { cwd, env: npm.env('offline') });
    expect(stdout).toMatch(/ERROR .*Cannot install react-test-renderer@17\.0\.2 \(ENOTFOUND/);
    expect(code).toBe(2);
    expect(npm.calls()).toHaveLength(2);
  });
});

describe('misuse exits with 2', () => {
  test.each([
    [['test', '--react', '14'], {}, 'React 14 is too old'],
    [['test', '--react'], {}, 'argument missing'],
    [['test', '--react', '17,18', '--watchAll'], {}, 'Name just one'],
    [['test', '--react', '17'], {}, 'No tests found'],
    [['test', '--react', '17'], { 'jest.config.js': 'throw new Error("broken config")' }, 'broken config'],
    [['tset'], {}, 'Did you mean test?'],
    [[], {}, 'Usage: interleave'],
  ])('%j', async (args, files, cause) => {
    const { code, stdout, stderr } = await interleave(args, { cwd: project(files) });
    expect(stdout + stderr).toContain(cause);
    expect(code).toBe(2);
  });

  test('a project with no Jest', async () => {
    const ended = await interleave(['test', '--react', '17'], { cwd: workspace() });
    expect(ended).toMatchObject({ code: 2, stderr: expect.stringContaining('Jest is not installed in') });
  });
});

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // In a container with no init, an orphan that has ended is never reaped.
    return !(existsSync('/proc') && /\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8')));
  } catch {
    return false;
  }
}

test.each([
  ['Ctrl-C', 'SIGINT', -1, 130],
  ['SIGTERM to the command alone', 'SIGTERM', 1, 143],
] as const)('%s stops busy workers and starts no other target', async (_, signal, sign, exitCode) => {
  const busy = `test('busy', () => {
    require('fs').writeFileSync(process.pid + '.pid', '');
    for (const end = Date.now() + 600000; Date.now() < end; );
  });`;
  const cwd = project({ 'a.test.js': busy, 'b.test.js': busy });
  const pids = (): number[] => readdirSync(cwd).flatMap((name) => (name.endsWith('.pid') ? [parseInt(name, 10)] : []));
  const args = [MAIN, 'test', '--react', '17,18', '--maxWorkers=2'];
  const { child, ended } = start(process.execPath, args, { cwd, detached: true });
  await eventually(() => pids().length === 2);
  process.kill(sign * (child.pid as number), signal);
  const { code, stderr } = await ended;
  await eventually(() => !pids().some(isRunning));
  expect(code).toBe(exitCode);
  expect(stderr).not.toContain('React 18.3.1');
});
