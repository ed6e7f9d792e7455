import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, start, workspace } from '../../cli/workspace';

const FIXTURES = join(__dirname, '../fixtures');
const JEST = [require.resolve('jest/bin/jest'), '--json'];
const VITEST = [join(ROOT, 'node_modules/vitest/vitest.mjs'), 'run', '--reporter=json', '--maxWorkers=1'];

/** Plays fixtures. Gives each test's failure, or an empty string, by title, and what was written to TRACE_FILE. */
async function play(runner: string[], args: string[], env = {}) {
  const directory = workspace({ written: '' });
  const [report, TRACE_FILE] = [join(directory, 'report.json'), join(directory, 'written')];
  const command = [...runner, ...args, `--outputFile=${report}`];
  const { code, stderr } = await start(process.execPath, command, { cwd: FIXTURES, env: { ...env, TRACE_FILE } }).ended;
  const failures: Record<string, string> = {};
  for (const { assertionResults, message } of JSON.parse(readFileSync(report, 'utf8')).testResults) {
    if (assertionResults.length === 0) throw new Error(message + stderr);
    for (const { title, failureMessages } of assertionResults) failures[title] = failureMessages.join('\n');
  }
  return { code, failures, written: JSON.parse(readFileSync(TRACE_FILE, 'utf8') || 'null') };
}

let underJest: { races: { token: string }[]; trace: object };

beforeAll(async () => {
  const { failures, written } = await play(JEST, ['parity']);
  expect(Object.values(failures)).toEqual(['']);
  expect(written.races.map(({ token }) => token)).toEqual(Array(2).fill(expect.stringMatching(/^v\d+\./)));
  underJest = written;
});

test.each([
  ['forks', 'Pacific/Chatham', []],
  ['threads', 'UTC', []],
  ['vmForks', 'Pacific/Chatham', []],
  ['vmThreads', 'UTC', []],
  ['forks', 'UTC', ['--no-isolate']],
])("in the pool %s, in %s, %j, traces and tokens are Jest's and Vitest's features work", async (pool, TZ, args) => {
  const { code, failures, written } = await play(VITEST, ['parity', 'vitest/', `--pool=${pool}`, ...args], { TZ });
  expect(Object.entries(failures).filter(([, failure]) => failure)).toEqual([]);
  expect(Object.keys(failures)).toHaveLength(8);
  expect(written).toEqual(underJest);
  expect(code).toBe(0);
});

test('a run that outlives its test is stopped, and the next test is unharmed', async () => {
  const { failures } = await play(VITEST, ['outliving', '--testNamePattern=timeout|times out|await']);
  expect(failures).toMatchObject({
    'times out': expect.stringContaining('awaited a promise that is not a step (requests pending: never#1)'),
    'works after a timeout': '',
    'forgets to await': expect.stringContaining('Return or await the promise of simulate'),
    'works after a forgotten await': '',
  });
});

test('a run in a thread refuses to depend on the time zone of the machine', async () => {
  const { failures } = await play(VITEST, ['parity', '--pool=threads'], { TZ: 'Asia/Tokyo' });
  expect(Object.values(failures)).toEqual([
    expect.stringContaining('from Asia/Tokyo to UTC. Start the tests with TZ=UTC'),
  ]);
});
