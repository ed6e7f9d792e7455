import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { interleave, withModules, workspace } from './workspace';

const SPEC = `const shard = process.env.INTERLEAVE_SHARD;
  test('passes', async () => require('fs').appendFileSync('seen', shard + ' ' + process.env.INTERLEAVE_SPLIT + '\\n'));
  test('fails in all', () => { throw new Error('every' + 'where'); });
  describe('search', () => test('fails in one', () => { if (shard === '3/3') throw new Error('a race in ' + shard); }));`;

const project = (spec: string): string =>
  withModules(
    workspace({
      'package.json': '{}',
      'vitest.config.mjs': 'export default { test: { globals: true } };',
      'a.test.js': spec,
    }),
  );

test.each(['jest', 'vitest'])('under %s, each test counts once, and fails if any shard fails it', async (runner) => {
  const cwd = project(SPEC);
  const { code, stdout, stderr } = await interleave(['test', '--shards', '3', '--runner', runner], { cwd });
  expect(readFileSync(join(cwd, 'seen'), 'utf8').trim().split('\n').sort()).toEqual(['1/3 1', '2/3 1', '3/3 1']);
  expect(stdout).toMatch(/\nFAIL {2}The project's React {2}1 passed, 2 failed\n$/);
  expect(stderr.match(/^FAIL in shard .*\n\n.*/gm)).toEqual([
    'FAIL in shard 3 of 3 › a.test.js › search › fails in one\n\n  Error: a race in 3/3',
  ]);
  expect(stderr.match(/everywhere/g)).toHaveLength(1);
  expect(code).toBe(1);
});

test('a shard that dies is a fault, though the first passes', async () => {
  const cwd = project(
    "test('dies', () => { if (process.env.INTERLEAVE_SHARD === '2/2') process.kill(process.pid, 9); });",
  );
  const { code, stdout, stderr } = await interleave(['test', '--shards=2', '--runner=jest'], { cwd });
  expect(stderr).toContain('FAIL in shard 2 of 2');
  expect([code, stdout.trim()]).toEqual([2, "ERROR  The project's React  Jest was killed."]);
});

test.each([
  [['--shards', '0'], {}, 'from 1 to 64'],
  [['--shards', '2', '--watch'], {}, 'leave out --watch'],
  [['--shards', '2'], { INTERLEAVE_SHARD: '1/4' }, 'Use one of them'],
])('%j with %j is refused', async (args, env, message) => {
  const { code, stderr } = await interleave(['test', ...args], { cwd: project(''), env });
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});
