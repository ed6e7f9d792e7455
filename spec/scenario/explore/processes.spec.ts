import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

jest.setTimeout(240_000);

function jestOn(group, env = {}, args = []) {
  const config = join(__dirname, 'fixtures/jest.config.js');
  const command = [require.resolve('jest/bin/jest'), '--config', config, '--verbose', '-t', group, ...args];
  return spawnSync(process.execPath, command, {
    encoding: 'utf8',
    env: { ...process.env, INTERLEAVE_PAGES: 'off', ...env },
  });
}

test('a token replays by environment variable in another process', () => {
  const [, INTERLEAVE_REPLAY] = /INTERLEAVE_REPLAY=(\S+)/.exec(jestOn('race', {}, ['--testTimeout=60000']).stderr);
  const { status, stderr } = jestOn('race', { INTERLEAVE_REPLAY }, ['--testTimeout=60000']);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/Race found on React \S+ in the replay[\s\S]*"3142"/)]);
});

test('a timeout in the middle of a search does not reach the next test', () => {
  const { stderr } = jestOn('timeout');
  expect(stderr).toMatch(/[✕×] is too long[\s\S]*[✓√] comes next[\s\S]*The run was stopped with its test/);
});

test('the jobs of the nightly example together run every order once', () => {
  const workflow = readFileSync(join(__dirname, '../../../examples/nightly-search.yml'), 'utf8');
  const args = /run: npx jest (.*)/.exec(workflow)[1].split(' ');
  const lines = JSON.parse(/shard: (\[.*\])/.exec(workflow)[1]).flatMap((shard) => {
    const filled = workflow.replace(
      /\$\{\{ (\S+) \}\}/g,
      (_, name) => ({ 'matrix.shard': shard, 'github.run_number': 57 })[name],
    );
    const env = Object.fromEntries([...filled.matchAll(/(INTERLEAVE_\w+): (.*)/g)].map(([, ...pair]) => pair));
    const { status, stdout } = jestOn('nightly', env, args);
    expect(status).toBe(0);
    return stdout.match(/^57:\d{6}$/gm);
  });
  expect([lines.length, new Set(lines).size]).toEqual([720, 720]);
});
