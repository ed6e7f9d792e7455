import { chmodSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { project } from '../suite/hunt/habits';
import { interleave } from './workspace';

const HEAD = `import { appendFileSync } from 'node:fs';
import { fireEvent, render, screen } from '@testing-library/react';
import { Search } from './app';
async function search(guard) {
  render(<Search guard={guard} search={jest.fn(async (query) => 'found ' + query)} />);
  for (const value of ['a', 'ab']) fireEvent.change(screen.getByRole('textbox'), { target: { value } });
  await screen.findByText('found ab');
}
`;

async function hunt(cwd, ...args) {
  const ended = await interleave(['hunt', '--runner', 'jest', '--as-written', '--json', '-', ...args], { cwd });
  return { ...ended, report: ended.stdout && JSON.parse(ended.stdout) };
}

test('--accept lets known findings pass, keeps those of other files, and still fails for a new one', async () => {
  const elsewhere = { file: 'other.test.jsx', name: 'elsewhere', note: 'known' };
  const cwd = project('jest', {
    'ci.test.jsx': `${HEAD} test('first', () => search());`,
    'known.json': JSON.stringify({ version: 1, kind: 'findings', accepted: [elsewhere] }),
  });
  const options = ['--accepted', 'known.json', 'ci.test'];
  expect((await hunt(cwd, '--accept', ...options)).code).toBe(0);
  expect(JSON.parse(readFileSync(join(cwd, 'known.json'), 'utf8')).accepted).toMatchObject([
    elsewhere,
    { file: 'ci.test.jsx', name: 'first', verdict: 'race' },
  ]);

  writeFileSync(join(cwd, 'ci.test.jsx'), `${HEAD} test('second', () => search()); test('first', () => search());`);
  const { code, report, stderr } = await hunt(cwd, ...options);
  expect(code).toBe(1);
  expect(report.tests.map(({ name, accepted }) => [name, accepted])).toEqual([
    ['second', undefined],
    ['first', true],
  ]);
  expect(stderr).toContain('race  first (accepted)');
});

test('--replay loads one file and runs one test, unless that needs the tests before it', async () => {
  const note = (word) => `appendFileSync('ran.txt', '${word} ');`;
  const cwd = project('jest', {
    'ci-a.test.jsx': `${HEAD} let isReady = false;
      test('earlier', () => { ${note('earlier')} isReady = true; });
      test('by itself', () => search());
      test('after the earlier', () => (expect(isReady).toBe(true), search()));`,
    'ci-b.test.jsx': `${HEAD} ${note('other')} test('other', () => {});`,
  });
  const [, alone, dependent] = (await hunt(cwd, 'ci-')).report.tests;
  rmSync(join(cwd, 'ran.txt'));

  const replayed = await hunt(cwd, '--replay', alone.token);
  expect(replayed.report.tests).toMatchObject([{ name: 'by itself', verdict: 'race', token: alone.token }]);
  expect(existsSync(join(cwd, 'ran.txt'))).toBe(false);
  expect((await hunt(cwd, '--replay', dependent.token)).report.tests).toMatchObject([{ verdict: 'race' }]);
});

test('exits with 2 if no test could be played, and says that a scenario is one', async () => {
  const cwd = project('jest', {
    'ci-scenario.test.jsx': `/** @jest-environment ${require.resolve('../../dist/harness/runners/jest/environment')} */
      const { simulate } = require(${JSON.stringify(require.resolve('../../dist/harness'))});
      test('a scenario', () => simulate((sim) => sim.render(<p />)));`,
    'ci-node.test.jsx': `/** @jest-environment node */ test('no page', () => {});`,
  });
  writeFileSync(
    join(cwd, 'jest.config.js'),
    readFileSync(join(cwd, 'jest.config.js'), 'utf8').replace('transformIgnorePatterns: [', "$&'dist.harness', "),
  );
  const { code, report, stderr } = await hunt(cwd, '--fail-on', 'none', 'ci-');

  expect(report.tests).toMatchObject([
    { verdict: 'steady', reason: 'it has no page' },
    { verdict: 'unsuited', reason: expect.stringContaining('it is a scenario already') },
  ]);
  expect([code, stderr]).toEqual([2, expect.stringContaining('No test could be played')]);
});

test('--seconds stops a hunt that would not end, and the report says so', async () => {
  const cwd = project('jest', { 'ci.test.jsx': `test('waits', () => new Promise(() => {}), 10_000_000);` });
  const { code, report, stderr } = await hunt(cwd, '--seconds', '0.1', 'ci.test');

  expect(report).toMatchObject({ interrupted: true, outOfTime: true, tests: [] });
  expect([code, stderr]).toEqual([2, expect.stringContaining('No test was played before the time ran out')]);
});

describe('refuses before any test runs', () => {
  test.each([
    [['--seconds', '0'], 'Give a number of seconds above 0'],
    [['--accepted', 'missing.json'], 'Cannot read missing.json'],
    [['--accepted', 'package.json'], 'is not a file of accepted findings'],
  ])('%j', async (args, message) => {
    const { code, stderr } = await hunt(project('jest'), ...args);
    expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
  });

  test('a TMPDIR that does not exist', async () => {
    const cwd = project('jest');
    const missing = join(cwd, 'missing');
    const env = { TMPDIR: missing, TEMP: missing };
    const { code, stderr } = await interleave(['hunt', '--runner', 'jest'], { cwd, env });
    expect([code, stderr]).toEqual([
      2,
      expect.stringMatching(/^interleave: Cannot make .* does not exist\). Set TMPDIR.*\n$/),
    ]);
  });

  // Neither root nor Windows heeds the mode of a folder.
  (process.getuid?.() ? test : test.skip)('a report that can be written, in a folder that cannot', async () => {
    const cwd = project('jest');
    const folder = join(cwd, 'reports');
    mkdirSync(folder);
    writeFileSync(join(folder, 'hunt.md'), '');
    chmodSync(folder, 0o555);
    const { code, stderr } = await hunt(cwd, '--markdown', 'reports/hunt.md');
    chmodSync(folder, 0o755);
    expect([code, stderr]).toEqual([2, expect.stringMatching(/^interleave: Cannot write reports.hunt.md/)]);
  });
});
