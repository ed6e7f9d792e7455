import { join } from 'node:path';
import { ROOT, start } from '../../cli/workspace';

test("under Vitest too, the network agrees with Chromium and takes MSW's handlers", async () => {
  const command = [join(ROOT, 'node_modules/vitest/vitest.mjs'), 'run', '--reporter=json'];
  const { stdout } = await start(process.execPath, command, { cwd: join(__dirname, 'fixtures') }).ended;
  const [{ message, assertionResults }] = JSON.parse(stdout).testResults;
  expect([message, assertionResults.filter(({ status }) => status !== 'passed')]).toEqual(['', []]);
  expect(assertionResults.length).toBeGreaterThan(40);
});
