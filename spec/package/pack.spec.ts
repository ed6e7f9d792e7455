import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { type Ended, ROOT, start, workspace } from '../cli/workspace';

const project = workspace();
const interleave = (...args: string[]): Promise<Ended> =>
  start(join(project, 'node_modules/.bin/interleave'), args, { cwd: project }).ended;

async function npm(cwd: string, ...args: string[]): Promise<void> {
  const { code, stderr } = await start('npm', [...args, '--ignore-scripts'], { cwd }).ended;
  if (code !== 0) throw new Error(stderr);
}

beforeAll(async () => {
  const packed = workspace();
  await npm(ROOT, 'pack', `--pack-destination=${packed}`);
  cpSync(join(__dirname, 'fixtures/project'), project, { recursive: true });
  // The project's own React is neither of the targets, and its Jest is the older of the two supported.
  const packages = ['jest@29.7.0', 'react@18.3.1', 'react-dom@18.3.1', '@babel/preset-react@7'];
  const tarball = join(packed, readdirSync(packed)[0] as string);
  await npm(project, 'install', '--prefer-offline', '--no-audit', '--no-fund', tarball, ...packages);
});

test("the packed package runs a project's spec, with its transform, mapper, mock and setup file", async () => {
  const { code, stdout, stderr } = await interleave('test', '--react', '17,19');
  expect(stderr).not.toContain('●');
  expect(stdout).toBe('\nPASS  React 17.0.2  1 passed, 0 failed\nPASS  React 19.3.1  1 passed, 0 failed\n');
  expect(code).toBe(0);
});

test('it plays its catalogue from inside node_modules', async () => {
  const { code, stdout, stderr } = await interleave('scenarios', 'effects/timers', '--react', '17');
  expect(stdout + stderr).toMatch(/on 1 target: [1-9]\d* passed, 0 failed/);
  expect(code).toBe(0);
});
