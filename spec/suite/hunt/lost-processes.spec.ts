import { interleave } from '../../cli/workspace';
import { project } from './habits';

const HEAD = `import { existsSync, writeFileSync } from 'node:fs';
import { fireEvent, render, screen } from '@testing-library/react';
import { useEffect, useState } from 'react';
import { Search } from './app';
const mocks = typeof jest === 'undefined' ? vi : jest;
const isOnLoop = () => Symbol.for('react-interleave.existing-test') in globalThis;
const isFirst = (name) => !existsSync(name) && !writeFileSync(name, '');
const dieOnce = (name) => isOnLoop() && isFirst(name) && process.kill(process.pid, 'SIGKILL');
async function search() {
  render(<Search search={mocks.fn(async (query) => 'found ' + query)} />);
  for (const value of ['a', 'ab']) fireEvent.change(screen.getByRole('textbox'), { target: { value } });
  await screen.findByText('found ab');
}
`;

// It walks from the newest node up to the root, and never gets there if a child has come before the root.
const FREEZES = `${HEAD}
function Tree({ load }) {
  const [nodes, setNodes] = useState([]);
  useEffect(() => {
    for (const id of ['root', 'child']) load(id).then((node) => setNodes((now) => [...now, node]));
  }, []);
  let top = nodes.at(-1);
  while (top?.parent) top = nodes.find(({ id }) => id === top.parent) ?? top;
  return <p>{nodes.length} under {top?.id}</p>;
}
test('freezes', async () => {
  render(<Tree load={mocks.fn(async (id) => ({ id, parent: id === 'child' && 'root' }))} />);
  await screen.findByText('2 under root');
}, 1500);`;

async function run(command, cwd, runner, ...args) {
  const env = { INTERLEAVE_HANG_SECONDS: '3' };
  const { code, stdout, stderr } = await interleave([command, '--runner', runner, '--json', '-', ...args], {
    cwd,
    env,
  });
  const { tests } = JSON.parse(stdout || JSON.stringify({ tests: [{ file: stderr }] }));
  return { code, tests, verdicts: tests.map(({ file, name, verdict }) => `${file} ${name}: ${verdict}`) };
}

test.each(['jest', 'vitest'])('under %s, one death of a worker loses no race', async (runner) => {
  const cwd = project(runner, {
    'lost-a.test.jsx': `${HEAD} dieOnce('top'); test('at the top', search);`,
    'lost-b.test.jsx': `${HEAD} test('before', search); test('in a test', () => (dieOnce('test'), search()));`,
  });
  const { verdicts } = await run('hunt', cwd, runner, '--as-written', '--maxWorkers=2', 'lost-');

  expect(verdicts).toEqual([
    'lost-a.test.jsx at the top: race',
    'lost-b.test.jsx before: race',
    'lost-b.test.jsx in a test: race',
  ]);
});

test('an app that freezes in one order is a race, whose token freezes it again', async () => {
  const cwd = project('jest', { 'freeze.test.jsx': FREEZES });
  const { code, tests } = await run('hunt', cwd, 'jest', 'freeze');

  expect(code).toBe(1);
  expect(tests).toMatchObject([
    { verdict: 'race', headline: expect.stringContaining('the app freezes when load#1 is slow') },
  ]);
  const [{ token }] = tests;
  expect((await run('hunt', cwd, 'jest', '--replay', token)).tests).toMatchObject([{ verdict: 'race', token }]);
});

test('a loop outside the tests fails its file, and the hunt goes on', async () => {
  const cwd = project('jest', {
    'lost-after.test.jsx': `afterAll(() => { for (;;); }); test('ends', () => {});`,
    'lost-fine.test.jsx': `test('fine', () => {}, 5000);`,
    'lost-top.test.jsx': 'for (;;);',
  });
  const { verdicts, tests } = await run('hunt', cwd, 'jest', '--testTimeout=500', '-i', 'lost-');

  expect(verdicts).toEqual([
    'lost-after.test.jsx (the file itself): failing',
    'lost-fine.test.jsx fine: steady',
    'lost-top.test.jsx (the file itself): failing',
  ]);
  expect(tests[0].reason).toContain('It hangs its process');
});

test('an upgrade goes on after a loop in beforeAll', async () => {
  const cwd = project('vitest', {
    'lost-before.test.jsx': `beforeAll(() => { for (;;); }); test('never starts', () => {});`,
    'lost-fine.test.jsx': `test('fine', () => {}, 5000);`,
  });
  const limits = ['--testTimeout=500', '--hookTimeout=1000'];
  const { verdicts } = await run('upgrade', cwd, 'vitest', '--from', '18', '--to', '19', ...limits, 'lost-');

  expect(verdicts).toEqual(['lost-before.test.jsx (the file itself): failing', 'lost-fine.test.jsx fine: same']);
});

test.each([
  ['jest', "jest.retryTimes(1); test('retried', retried);"],
  ['vitest', "test('retried', { retry: 1 }, retried);"],
])('under %s, a test that passes only at its second try is flaky', async (runner, declaration) => {
  const cwd = project(runner, {
    'twice-a.test.jsx': `${HEAD} let isSpoilt = false;
      test('fails once', () => { isSpoilt = true; expect(isFirst('once')).toBe(false); });
      test('fails after it', () => expect(isSpoilt).toBe(false));`,
    'twice-b.test.jsx': `let tries = 0; const retried = () => expect(++tries).toBe(2); ${declaration}`,
  });
  const { code, verdicts } = await run('hunt', cwd, runner, 'twice-');

  expect(verdicts).toEqual([
    'twice-a.test.jsx fails once: flaky',
    'twice-a.test.jsx fails after it: failing',
    'twice-b.test.jsx retried: flaky',
  ]);
  expect(code).toBe(1);
});
