import { readdirSync, readFileSync, rmSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ensurePackages, type Packages } from '../../../harness/runners/targets/install';
import { type Ended, eventually, type Place, ROOT, start, workspace } from '../../cli/workspace';
import { fakeNpm } from './fake-npm';

const INSTALL = `
  const { installTargets } = require(${JSON.stringify(join(ROOT, 'dist/harness/runners/targets/target.js'))});
  console.log(JSON.stringify(installTargets(process.argv[1])[0]));`;

const begin = (list: string, place: Place) => start(process.execPath, ['-e', INSTALL, list], place);
const install = (list: string, env: NodeJS.ProcessEnv, cwd?: string): Promise<Ended> => begin(list, { env, cwd }).ended;
const reactIn = ({ stdout }: Ended): string => join(JSON.parse(stdout).directory, 'node_modules/react/index.js');
const longAgo = (path: string): void => utimesSync(path, 0, 0);

test('installs once, without scripts, and then needs no npm', async () => {
  const npm = fakeNpm();
  const first = await install('17', npm.env());
  expect(first.stderr).toBe('Installing react-dom@17.0.2, react@17.0.2 …\n');
  expect(JSON.parse(first.stdout)).toMatchObject({ version: '17.0.2', legacyRoot: true });
  expect(await install('17', npm.env('offline'))).toEqual({ ...first, stderr: '' });
  expect(npm.calls()).toMatchObject([{ args: expect.arrayContaining(['install', '--ignore-scripts']) }]);
});

test('18 and 18-legacy share an install', async () => {
  const npm = fakeNpm();
  expect(JSON.parse((await install('18', npm.env())).stdout).legacyRoot).toBe(false);
  expect(JSON.parse((await install('18-legacy', npm.env())).stdout).legacyRoot).toBe(true);
  expect(npm.calls()).toHaveLength(1);
});

test("uses the project's npm settings, and keeps no copy of them", async () => {
  const npm = fakeNpm();
  const project = workspace({ 'package.json': '{}', '.npmrc': 'registry=marker', 'app/package.json': '{}' });
  const { stdout } = await install('17', npm.env(), join(project, 'app'));
  expect(npm.calls()[0]?.settings).toBe('registry=marker');
  expect(readdirSync(JSON.parse(stdout).directory)).not.toContain('.npmrc');
});

test.each([
  ['offline', '17', /Cannot install .*react@17\.0\.2 \(ENOTFOUND.*can reach its registry/],
  ['missing', '17.9.9', /Cannot install .*ETARGET.*Choose a version/],
  ['idle', '17', /did not install react@17\.0\.2/],
  ['missing', 'banana', /Unknown target "banana"/],
  ['offline', 'canary', /Cannot look up React canary \(ENOTFOUND/],
] as const)('an npm that is %s cannot give %s, and leaves nothing behind', async (mode, list, message) => {
  const npm = fakeNpm();
  expect((await install(list, npm.env(mode))).stderr).toMatch(message);
  expect(readdirSync(npm.cache, { recursive: true })).toEqual(['staging']);
});

test('says so if there is no npm, or no cache can be made', async () => {
  const env = fakeNpm().env();
  expect((await install('17', { ...env, PATH: workspace() })).stderr).toContain('npm is not on the PATH');
  const file = join(workspace({ file: '' }), 'file');
  expect((await install('17', { ...env, INTERLEAVE_CACHE: file })).stderr).toContain('Set INTERLEAVE_CACHE');
});

test('an interrupted install is never used, and is swept once it is stale', async () => {
  const npm = fakeNpm();
  const staging = join(npm.cache, 'staging');
  const { child, ended } = begin('17', { env: npm.env('held'), detached: true });
  await eventually(() => npm.calls().length === 1);
  process.kill(-(child.pid as number), 'SIGKILL');
  await ended;
  expect(readdirSync(npm.cache)).toEqual(['staging']);

  expect(await install('17', npm.env())).toMatchObject({ code: 0, stderr: expect.stringMatching(/^Installing/) });
  expect(readdirSync(staging)).toHaveLength(1);
  longAgo(join(staging, readdirSync(staging)[0] as string));
  await install('16', npm.env());
  expect(readdirSync(staging)).toEqual([]);
});

test('concurrent installs all get the same whole entry', async () => {
  const npm = fakeNpm();
  const racing = [1, 2, 3, 4].map(() => install('17', npm.env('held')));
  await eventually(() => npm.calls().length === racing.length);
  npm.release();
  const results = await Promise.all(racing);
  expect(results.map(({ code }) => code)).toEqual([0, 0, 0, 0]);
  expect(new Set(results.map(reactIn)).size).toBe(1);
  expect(readdirSync(join(npm.cache, 'staging'))).toEqual([]);
  expect(await install('17', npm.env('offline'))).toMatchObject({ code: 0, stderr: '' });
});

test.each([
  ['missing', rmSync],
  ['cut short', truncateSync],
])('reinstalls an entry with a file that is %s', async (_, damage) => {
  const npm = fakeNpm();
  damage(reactIn(await install('17', npm.env())));
  const again = await install('17', npm.env());
  expect(again.stderr).toMatch(/^Reinstalling damaged/);
  expect(readFileSync(reactIn(again), 'utf8')).toContain('installer');
});

test('takes the newest release of a partial version', async () => {
  const { stdout } = await install('16.8', fakeNpm().env(undefined, ['16.8.9', '16.8.10', '16.8.2']));
  expect(JSON.parse(stdout).version).toBe('16.8.10');
});

test('remembers a tag for use offline, and follows it when it moves', async () => {
  const npm = fakeNpm();
  const memory = join(npm.cache, 'release-canary.txt');
  const versionWith = async (env: NodeJS.ProcessEnv) => JSON.parse((await install('canary', env)).stdout).version;
  expect(await versionWith(npm.env(undefined, '19.4.0-canary-a'))).toBe('19.4.0-canary-a');
  longAgo(memory);
  expect(await versionWith(npm.env('offline'))).toBe('19.4.0-canary-a');
  expect(await versionWith(npm.env(undefined, '19.4.0-canary-b'))).toBe('19.4.0-canary-b');
  writeFileSync(memory, '../damaged');
  expect(await versionWith(npm.env(undefined, '19.4.0-canary-c'))).toBe('19.4.0-canary-c');
});

test('refuses a tag that leads to a React that is too old', async () => {
  expect((await install('old', fakeNpm().env(undefined, '0.14.8'))).stderr).toContain('React old (0.14.8) is too old');
});

test.each<Packages>([{}, { react: '^18' }, { '../react': '18.3.1' }])('ensurePackages refuses %j', (packages) => {
  expect(() => ensurePackages(packages)).toThrow('give package names with exact versions');
});
