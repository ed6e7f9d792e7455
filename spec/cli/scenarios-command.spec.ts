import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startProgress } from '../../harness/cli/progress';
import { scenarioRows } from '../../harness/suite/catalogue/scenario-rows';
import { selectScenarios } from '../../harness/suite/catalogue/scenario-selection';
import { interleave, ROOT, start, withModules, workspace } from './workspace';

describe('the command, on a small catalogue with a planted failure', () => {
  const copy = withModules(workspace());
  cpSync(join(ROOT, 'package.json'), join(copy, 'package.json'));
  cpSync(join(ROOT, 'dist/harness'), join(copy, 'dist/harness'), { recursive: true });
  cpSync(join(__dirname, 'fixtures/catalogue/clicks.js'), join(copy, 'dist/scenarios/clicks.spec.js'));
  cpSync(join(__dirname, 'fixtures/catalogue/warnings.js'), join(copy, 'dist/scenarios/warnings/first.spec.js'));
  cpSync(join(__dirname, 'fixtures/catalogue/warnings.js'), join(copy, 'dist/scenarios/warnings/second.spec.js'));
  cpSync(join(ROOT, 'dist/scenarios/live-race.js'), join(copy, 'dist/scenarios/live-race.js'));
  cpSync(join(ROOT, 'dist/scenarios/demo'), join(copy, 'dist/scenarios/demo'), { recursive: true });
  const scenarios = (...args: string[]) =>
    start(process.execPath, [join(copy, 'dist/harness/cli/main.js'), 'scenarios', ...args], { cwd: workspace() });

  test('prints the table, then the failure, then the races that it finds, and exits with 1', async () => {
    const { code, stdout, stderr } = await scenarios('--react', '17,18').ended;
    expect(stdout).toMatch(/^clicks +│ 17 +│ 18$/m);
    expect(stdout).toMatch(/^≠ adds +│ Counter×3 +│ Counter×2$/m);
    expect(stdout).toMatch(/^ {2}adds-later +│ n\/a: needs a new root +│ Counter×2$/m);
    expect(stdout).toMatch(/FAILED planted on React 17\n.*toBeGreaterThan/);
    expect(stdout).toMatch(/FAILED \(the file\) on React 17\n.*needs a newer React/);
    expect(stdout).toMatch(
      /FAILED .*\nRace found on React 18.*search#2 was answered before search#1.*sim\.settle\(\);\n\nA whole app/s,
    );
    expect(stdout).toMatch(/A whole app.*Double submit.*Roamed in \d+ runs: 1 race, 0 suspects.\n.*\n$/s);
    expect(stderr).toContain('Played 2 of 2');
    expect(code).toBe(1);
  });

  test('an exact id plays alone, with one timeline for the targets that share it', async () => {
    const { code, stdout } = await scenarios('adds', '--react', '16,17,18').ended;
    expect(stdout).toContain('1 scenario on 3 targets: 3 passed');
    expect(stdout.match(/^React .*/gm)).toEqual(['React 16, 17', 'React 18']);
    expect(stdout).toContain('add twice');
    expect(stdout).not.toContain('Race found');
    expect(code).toBe(0);
  });

  test('--compare-act lists where act differs, and only there', async () => {
    const { code, stdout } = await scenarios('adds', '--compare-act', '--react', '17,18').ended;
    expect(stdout.split('\n').slice(0, 4)).toEqual([
      'adds: two updates in a task are batched from 18',
      '  React 17',
      '    renders   browser  Counter×3',
      '              act      Counter×2',
    ]);
    expect(stdout).toContain('act differs from a browser in 1 of 1 scenarios: 1 on 17, 0 on 18.');
    expect(stdout).toMatch(/^React 17 with act, 18 with act$/m);
    expect(code).toBe(0);
  });

  test('each file has a React of its own, which has not yet warned', async () => {
    const { stdout } = await scenarios('warnings', '--react', '19').ended;
    expect(stdout).toContain('2 scenarios on 1 target: 2 passed');
  });

  test('a pattern that matches nothing exits with 2', async () => {
    const { code, stderr } = await scenarios('plamted', '--react', '19').ended;
    expect(stderr).toContain('The nearest ids are:\n  planted\n');
    expect(code).toBe(2);
  });

  test('a reader that leaves early causes no error', async () => {
    const { child, ended } = scenarios('--react', '19');
    child.stdout?.destroy();
    expect(await ended).toMatchObject({ code: 0, stderr: expect.not.stringContaining('EPIPE') });
  });
});

const manual = readFileSync(join(ROOT, 'docs/command-line.md'), 'utf8');
const samples = [...manual.matchAll(/^\$ npx interleave (scenarios .+)\n([^…]+)/gm)].map((match) => match.slice(1));

test.each(samples)('the output of `%s` in the manual is real', async (command, sample) => {
  const { stdout } = await interleave(command.split(' '), { env: { COLUMNS: '80' } });
  expect(`${stdout.split('\n\n')[0]}\n`).toBe(sample);
});

describe('a pattern', () => {
  const all = ['split/a', 'split/b', 'splits'].map((id) => ({ id, topic: 'effects' }));
  const select = (pattern: string): string[] => selectScenarios(all, pattern).map(({ id }) => id);

  test('is part of an id or of a topic', () => {
    expect(select('T/')).toEqual(['split/a', 'split/b']);
    expect(select('effect')).toHaveLength(3);
  });

  test.each(['.*', '('])('%j matches nothing', (pattern) => {
    expect(() => select(pattern)).toThrow('No scenario has');
  });
});

test('a repeated id hides no failure', () => {
  const tests = (['failed', 'passed'] as const).map((status) => ({
    title: 'a: b',
    groups: ['t'],
    status,
    failures: [],
  }));
  const rows = scenarioRows([{ tests, traces: [] }], () => true);
  expect(rows.map(({ cells }) => cells[0]?.status)).toEqual(['failed', 'passed']);
});

test('on a terminal, progress is one line that fits, and is then cleared', () => {
  const written: string[] = [];
  const progress = startProgress({ isTTY: true, columns: 8, write: (text) => written.push(text) }, {});
  progress.show('Played 1 of 6');
  progress.end();
  expect(written).toEqual(['\r\u001b[KPlayed ', '\r\u001b[K']);
});
