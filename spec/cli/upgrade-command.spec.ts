import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { targetNames } from '../../harness/cli/upgrade-options';
import { reactScripts } from '../../harness/runners/jest/react-scripts';
import { project, upgrade } from '../suite/upgrade/upgrade';
import { eventually, interleave, MAIN, start, workspace } from './workspace';

const logs = (prefix: string): string => `test('logs', () => console.log('${prefix}', require('react').version));`;
const names = (from?: string, to?: string): string[] => targetNames({ from, to, failOn: [], reruns: 0 });

test('reads the two targets', () => {
  expect(names('v17', '18.2')).toEqual(['17', '18.2']);
  expect(names('17, 18')).toEqual(['17', '18']);
  expect(names('18', '18')).toEqual(['18', '18']);
  expect(names(undefined, 'canary')).toEqual([require('react').version, 'canary']);
});

test.each([
  [['--from', '17'], 'Name the target to upgrade to'],
  [['--from', '16,17', '--to', '18'], 'An upgrade compares two targets'],
  [['--to', '../18'], 'Unknown target "../18"'],
  [['--to', '18', '-u'], 'leave out -u'],
  [['--to', '18', '--fail-on', 'red'], 'Give some of broken, changed'],
  [['--to', '18', '--json', 'a.test.js'], '--json would overwrite a.test.js'],
  [['--to', '18', '--json', 'out', '--html', './out'], '--html and --json both name ./out'],
  [['--to', '18', '--html', 'a.test.js/page.html'], 'Cannot write a.test.js/page.html'],
  [['--to', '18', '--accepted', 'missing.json'], 'Cannot read missing.json: there is no such file'],
])('refuses %j before it runs anything', async (args, cause) => {
  const { code, stderr } = await interleave(['upgrade', ...args], { cwd: project({ 'a.test.js': logs('') }) });
  expect(stderr).toContain(cause);
  expect(stderr).not.toContain('Running');
  expect(code).toBe(2);
});

test('finding no tests is a fault in the set-up', async () => {
  const { code, stderr } = await interleave(['upgrade', '--from', '17', '--to', '18'], { cwd: project({}) });
  expect(stderr).toMatch(/could not be run on React 17\.0\.2:\nNo tests found/);
  expect(code).toBe(2);
});

test('an accepted change passes until it changes again', async () => {
  const cwd = project({ 'a.test.js': logs('first') }, { testEnvironment: 'node' });
  const run = (...args: string[]) => upgrade('17', '18', ['--reruns', '0', ...args], { cwd });
  expect((await run('--accept', '--markdown', 'out/summary.md', '--html', 'out/page.html')).code).toBe(0);
  expect(readdirSync(join(cwd, 'out'))).toEqual(['page.html', 'summary.md']);
  expect(await run()).toMatchObject({ code: 0, report: { tests: [{ verdict: 'changed', accepted: true }] } });

  writeFileSync(join(cwd, 'a.test.js'), logs('second'));
  expect(await run()).toMatchObject({ code: 1, stdout: expect.stringContaining('out of date') });
  const lenient = await interleave(['upgrade', '--from', '17,18', '--reruns=0', '--fail-on=broken', '--json'], { cwd });
  expect(JSON.parse(lenient.stdout)).toMatchObject({ version: 1, tests: [{ name: 'logs', verdict: 'changed' }] });
  expect(lenient.code).toBe(0);
});

test('a stored file of version 1 still accepts the change that it was written for', async () => {
  const cwd = project({ 'a.test.js': logs('first') }, { testEnvironment: 'node' });
  copyFileSync(join(__dirname, '../report/formats/fixtures/accepted.v1.json'), join(cwd, 'interleave-accepted.json'));
  expect(await upgrade('17', '18', ['--reruns', '0'], { cwd })).toMatchObject({
    code: 0,
    report: { tests: [{ accepted: true }] },
  });
});

test('Ctrl-C leaves no process, no report and no scratch files', async () => {
  const cwd = project({
    'report.json': 'earlier',
    'a.test.js': `test('busy', () => {
      if (require('react').version < '18') return;
      require('fs').writeFileSync(process.pid + '.pid', '');
      for (const end = Date.now() + 600000; Date.now() < end; );
    });`,
  });
  const temporary = workspace();
  const args = [
    MAIN,
    'upgrade',
    '--from=17',
    '--to=18',
    '--json=report.json',
    '--html=page.html',
    `--cacheDirectory=${workspace()}`,
  ];
  const { child, ended } = start(process.execPath, args, { cwd, detached: true, env: { TMPDIR: temporary } });
  const pidFile = (): string | undefined => readdirSync(cwd).find((name) => name.endsWith('.pid'));
  await eventually(() => pidFile() !== undefined);
  process.kill(-(child.pid as number), 'SIGINT');
  expect((await ended).code).toBe(130);
  expect(() => process.kill(Number.parseInt(pidFile() as string, 10), 0)).toThrow('ESRCH');
  expect(readdirSync(cwd).filter((name) => /report|page/.test(name))).toEqual(['report.json']);
  expect(readFileSync(join(cwd, 'report.json'), 'utf8')).toBe('earlier');
  expect(readdirSync(temporary).filter((name) => name.startsWith('interleave'))).toEqual([]);
});

test("Create React App's own script starts Jest, once, unless a configuration is given", () => {
  const cwd = workspace({ 'package.json': JSON.stringify({ scripts: { test: 'react-scripts test --env=node' } }) });
  const script = join(cwd, 'node_modules/react-scripts/scripts/test.js');
  mkdirSync(join(script, '..'), { recursive: true });
  writeFileSync(script, '');
  expect(reactScripts(cwd, ['src'])).toEqual([script, '--watchAll=false', '--env=node', 'src']);
  expect(reactScripts(cwd, ['--config=other.js'])).toBeUndefined();
});
