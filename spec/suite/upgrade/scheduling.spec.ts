import { join } from 'node:path';
import { upgrade } from './upgrade';

const place = { cwd: join(__dirname, 'fixtures/app') };
const ONCE = ['--reruns', '0'];

test("the test's own act hides batching, and the report says how to see it", async () => {
  const { verdicts, stdout } = await upgrade('17', '18', ['blinded', '-t', 'fake timer', ...ONCE], place);
  expect(verdicts).toEqual({ 'a fake timer': 'same' });
  expect(stdout).toContain('add --scheduling browser');
});

test.each(['jest', 'vitest'])('on the loop it shows, under %s', async (runner) => {
  const args = ['blinded', '--scheduling', 'browser', ...ONCE];
  const { verdicts, report, stdout, code } = await upgrade('17', '18', args, place, runner);
  expect(verdicts).toEqual({
    'a fake timer': 'changed: automatic batching',
    'a real timer': 'changed: automatic batching',
    'after an await': 'changed: automatic batching',
    'in the handler': 'same',
    'broken either way': 'broken: cause unknown',
  });
  expect(report.notCompared).toEqual([
    {
      name: 'needs the real date',
      file: 'blinded.test.jsx',
      reason: expect.stringMatching(
        /^it cannot be played on the loop: on React 17.0.2 it passes only under its runner: "\w*Error/,
      ),
    },
  ]);
  expect(stdout).toMatch(/not played on the loop\n.*only under its runner.*needs the real date/s);
  expect(stdout).not.toContain('add --scheduling');
  expect(code).toBe(1);
});

test('a scenario is compared as it is', async () => {
  const { verdicts } = await upgrade('17', '18', ['scenarios', '-t', 'menu', '--scheduling=browser', ...ONCE], place);
  expect(verdicts).toEqual({ 'scenario: menu': 'changed: effects flushed at the end of a discrete event' });
});
