import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

test("in Jest's ESM mode, a run waits for a module whose transform is slow", () => {
  const jest = [require.resolve('jest/bin/jest'), '--config', join(__dirname, 'fixtures/jest.config.js'), '--no-cache'];
  const { status, stderr } = spawnSync(process.execPath, ['--experimental-vm-modules', ...jest], { encoding: 'utf8' });
  expect([status, stderr]).toEqual([0, expect.stringContaining('2 passed')]);
}, 60_000);
