import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { upgrade } from '../suite/upgrade/upgrade';
import { interleave, withModules, workspace } from './workspace';

const MANIFEST = JSON.stringify({ type: 'module', devDependencies: { vitest: '*' } });
const project = (files: Record<string, string>): string =>
  withModules(workspace({ 'package.json': MANIFEST, ...files }));
const config = (test: object): string => `export default ${JSON.stringify({ test: { globals: true, ...test } })};`;
const library = (name: string, type: string, source: string) => ({
  [`app/node_modules/${name}/package.json`]: JSON.stringify({ name, type, main: 'index.js' }),
  [`app/node_modules/${name}/index.js`]: source,
});
const verdictLines = (stdout: string) => stdout.match(/^(PASS|FAIL|ERROR) .*/gm);

test('each project and pool gets the target, in libraries too, and keeps its own set-up and reporter', async () => {
  const cwd = project({
    ...library('cjs-lib', 'commonjs', "exports.reactOfCjs = require('react');"),
    ...library('esm-lib', 'module', "export { default as reactOfEsm } from 'react';"),
    ...library('inlined-lib', 'module', "export { default as reactOfInlined } from 'react';"),
  });
  cpSync(join(__dirname, 'fixtures/vitest'), cwd, { recursive: true });
  const { code, stdout, stderr } = await interleave(['test', '--react', '16.8.6,18'], { cwd });
  expect(stderr).not.toContain('FAIL');
  expect(verdictLines(stdout)).toEqual([
    'PASS  React 16.8.6  6 passed, 0 failed',
    'PASS  React 18.3.1  6 passed, 0 failed',
  ]);
  expect(stdout.match(/the project's reporter/g)).toHaveLength(2);
  expect(code).toBe(0);
});

test('a subpath that the target lacks, a failed beforeAll and an unhandled error are failures', async () => {
  const cwd = project({
    'vitest.config.js': config({}),
    'root.test.js': "import 'react-dom/client'; test('loads', () => {});",
    'hook.test.js': `beforeAll(() => { throw new Error('no database'); });
      test('one', () => {}); test('two', () => {}); test.skip('later', () => {});`,
    'stray.test.js': `test('passes', async () => {
      Promise.reject(new Error('stray'));
      await new Promise((resolve) => setTimeout(resolve, 10));
    });`,
  });
  const { code, stdout } = await interleave(['test', '--react', '17'], { cwd });
  expect(verdictLines(stdout)).toEqual([
    'FAIL  React 17.0.2  1 passed, 4 failed, 1 skipped. This React has no react-dom/client.',
  ]);
  expect(code).toBe(1);
});

test('upgrade goes on after a worker dies, reruns by name, and leaves the project alone', async () => {
  const head = "import { version } from 'react';";
  const cwd = project({
    'vitest.config.js': config({ reporters: ['junit'], outputFile: 'junit.xml', bail: 1 }),
    'dies.test.js': `${head} test('dies', () => { if (version > '18') process.kill(process.pid, 'SIGKILL'); });`,
    'logs.test.js': `${head} describe('a (group)', () => test('logs', () => console.log(version)));
      test('snapshot', () => expect(1).toMatchSnapshot());`,
  });
  const before = readdirSync(cwd);
  const { verdicts, test, code } = await upgrade('17', '18', [], { cwd }, 'vitest');
  expect(verdicts).toEqual({
    dies: 'broken: cause unknown',
    'a (group) logs': 'changed: cause unknown',
    snapshot: 'failing',
  });
  expect(test('dies')?.failure?.to).toContain("Vitest's process ended while this file ran");
  expect(test('a (group) logs')).toMatchObject({ file: 'logs.test.js', line: 1 });
  expect([code, readdirSync(cwd)]).toEqual([1, before]);
});

const BOTH = JSON.stringify({ devDependencies: { jest: '*', vitest: '*' } });
const BROKEN = { 'vitest.config.js': 'throw new Error("broken config")' };

test.each([
  [['test'], { 'package.json': BOTH }, /both Jest and Vitest\. Choose one with --runner/],
  [['upgrade', '--to=18'], { 'package.json': BOTH }, /both Jest and Vitest\. Choose one with --runner/],
  [['test', '--runner=mocha'], {}, /Allowed choices are jest, vitest/],
  [['test'], BROKEN, /broken config.*correct the configuration/s],
  [['upgrade', '--to=18'], BROKEN, /broken config.*Correct that/s],
  [['test', '--react=17'], {}, /No test files found/],
  [['test', '--raect', '17'], {}, /Neither this command nor Vitest has an option --raect/],
  [['upgrade', '--to=18', '--update'], {}, /leave out --update/],
])('%j with %j exits with 2', async (args, files, message) => {
  const { code, stdout, stderr } = await interleave(args, { cwd: project(files) });
  expect(stderr + stdout).toMatch(message);
  expect(code).toBe(2);
});
