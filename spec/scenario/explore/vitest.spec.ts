import { join } from 'node:path';
import { ROOT, start } from '../../cli/workspace';

test.each(['forks', 'vmForks'])(
  "in Vitest's pool %s, mocks and lazy components start anew in each run",
  async (pool) => {
    const command = [join(ROOT, 'node_modules/vitest/vitest.mjs'), 'run', '--reporter=json', `--pool=${pool}`];
    const { stdout } = await start(process.execPath, command, { cwd: join(__dirname, 'fixtures/vitest') }).ended;
    const [{ message, assertionResults }] = JSON.parse(stdout).testResults;
    expect([message, assertionResults.map(({ failureMessages }) => failureMessages)]).toEqual(['', [[], [], [], []]]);
  },
);
