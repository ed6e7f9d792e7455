import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

jest.setTimeout(120_000);

/** Runs one fixture in a Jest of its own. Gives each test's failure, or an empty string, by title. */
function play(fixture, args = [], env = {}) {
  const config = join(__dirname, '../fixtures/jest.config.js');
  const command = [require.resolve('jest/bin/jest'), fixture, '--config', config, '--json', ...args];
  const { stdout, stderr } = spawnSync(process.execPath, command, {
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });
  const tests = JSON.parse(stdout).testResults[0].assertionResults;
  if (tests.length === 0) throw new Error(stderr);
  return Object.fromEntries(tests.map(({ title, failureMessages }) => [title, failureMessages.join('\n')]));
}

test('a trace is the same 100 times over, in another process and in another time zone', () => {
  const directory = mkdtempSync(join(tmpdir(), 'interleave-'));
  const [first, second] = ['UTC', 'Pacific/Chatham'].map((TZ, index) => {
    const TRACE_FILE = join(directory, `${index}.json`);
    expect(play('determinism', [], { TZ, TRACE_FILE })).toEqual({ 'gives one trace 100 times over': '' });
    return readFileSync(TRACE_FILE, 'utf8');
  });
  rmSync(directory, { recursive: true });
  expect(first).toBe(second);
  expect(first).toContain('abc at 12:00:00');
});

test('a run that outlives its test is stopped, and the next test is unharmed', () => {
  expect(play('outliving')).toEqual({
    'times out': expect.stringContaining('awaited a promise that is not a step (requests pending: never#1)'),
    'works after a timeout': '',
    'forgets to await': expect.stringContaining('Return or await the promise of simulate'),
    'works after a forgotten await': '',
    'fails for an uncaught error outside a run': expect.stringContaining('stray'),
  });
});

test.each([
  ['alone', [], {}],
  ["under Jest's fake timers", [], { enableGlobally: true }],
  ['under its legacy fake timers', [], { enableGlobally: true, legacyFakeTimers: true }],
  ['with mocks reset before each test', ['--resetMocks', '--restoreMocks', '--resetModules'], {}],
])("Node's setImmediate and MessageChannel stay inside the run, %s", (_, args, fakeTimers) => {
  expect(Object.values(play('polyfills', args, { FAKE_TIMERS: JSON.stringify(fakeTimers) }))).toEqual(['']);
});

test('React and polyfills may be loaded by setupFiles, which Jest runs before the environment is set up', () => {
  const args = ['--setupFiles', join(__dirname, '../fixtures/early-setup.js')];
  const TRACE_FILE = join(tmpdir(), `interleave-${process.pid}.json`);
  expect(Object.values(play('determinism', args, { TRACE_FILE }))).toEqual(['']);
  expect(JSON.parse(readFileSync(TRACE_FILE, 'utf8')).commits.at(-1).text).toContain('abc at 12:00:00');
  rmSync(TRACE_FILE);
});

test('without the environment, simulate says how to set it up', () => {
  const [failure] = Object.values(play('polyfills', ['--env', 'node']));
  expect(failure).toContain("Add testEnvironment: 'react-interleave/jest'");
});
