import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { HABITS, project } from '../suite/hunt/habits';
import { eventually, interleave, MAIN, ROOT, start } from './workspace';

async function hunt(cwd, runner, ...args) {
  const ended = await interleave(['hunt', '--runner', runner, '--json', 'hunt.json', ...args], { cwd });
  return { ...ended, tests: JSON.parse(readFileSync(join(cwd, 'hunt.json'), 'utf8')).tests };
}

// These two would flake only if a timer fired before one that was due earlier. Stored tokens hold their names.
const ON_ONE_CLOCK = /^flaky(?=: (it sleeps for a mock with a timer|it looks at what is loading))/;

function expectNamedVerdicts(tests, count) {
  const wrong = tests.filter(({ name, verdict }) => !name.replace(ON_ONE_CLOCK, 'steady').includes(`${verdict}:`));
  expect(wrong.map(({ trace, passing, ...test }) => test)).toEqual([]);
  expect(tests).toHaveLength(count);
}

const named = (tests, words) => tests.find(({ name }) => name.includes(words));

test('gives each test of a Jest suite its verdict, and tells what mends a flaky one', async () => {
  const cwd = project('jest');
  const { code, stdout, tests } = await hunt(
    cwd,
    'jest',
    '--runs',
    '12',
    '--as-written',
    '--markdown',
    'hunt.md',
    '--html',
    'all.html',
  );

  expectNamedVerdicts(tests, 72);
  expect(code).toBe(1);
  expect(stdout).toMatch(/^\nrace {2}/);
  expect(named(tests, 'it comes before').runs).toBe(1);
  expect(named(tests, 'it ends its process').reason).toBe('it ends its process');
  expect(named(tests, 'it never awaits').reason).toBe('it hangs its process');
  const flaky = named(tests, 'it sleeps for the server');
  expect(readFileSync(join(cwd, flaky.file), 'utf8').split('\n')[flaky.failsAt - 1]).toContain("getByText('found x')");
  expect(flaky.advice).toBe(`make line ${flaky.failsAt} wait: await screen.findByText('found x');`);
  expect(named(tests, 'come together').advice).toMatch(/inside one waitFor with the line that reads found/);
  expect(named(tests, 'pays again').headline).toContain('the user clicked on "Pay" before pay#1 was answered');
  expect(existsSync(join(cwd, flaky.page))).toBe(true);
  expect(readFileSync(join(cwd, 'hunt.md'), 'utf8')).toContain(flaky.replay);
  expect(readFileSync(join(cwd, 'all.html'), 'utf8')).toContain(flaky.token);
  expect(stdout).toContain((await interleave(['show', 'hunt.json'], { cwd })).stdout);
});

test('gives each test of a Vitest suite its verdict', async () => {
  const files = ['--as-written', 'mocks.test', 'server.test', 'streams.test', 'vitest-habits'];
  const { code, tests } = await hunt(project('vitest'), 'vitest', '--runs', '12', '--fail-on', 'none', ...files);

  expectNamedVerdicts(tests, 50);
  expect(code).toBe(0);
});

test("the README's output is real, and its command replays the race until that is fixed", async () => {
  const readme = readFileSync(join(ROOT, 'README.md'), 'utf8').replaceAll('\r\n', '\n');
  const [, source, output] = /```jsx\n([\s\S]*?)```[\s\S]*?\$ npx interleave hunt\n([\s\S]*?)```/.exec(readme);
  const cwd = project('jest', { 'search.test.jsx': source });
  const { stdout, tests } = await hunt(cwd, 'jest', 'search.test');
  const stable = (text) => text.replace(/[\d.]+ s\b|\bh\d+\.[\w.-]+/g, '…').replace(/--runner jest |Wrote .*/g, '');
  expect(stable(stdout).trim()).toBe(stable(output).trim());

  const replay = tests[0].replay.split(' ').slice(2);
  const again = await interleave(replay, { cwd });
  expect([again.code, again.stdout]).toEqual([
    1,
    expect.stringContaining('in the replay: search#2 was answered before'),
  ]);
  const guarded = 'search(event.target.value).then((found) => found.endsWith(event.target.value) && setResult(found))';
  writeFileSync(join(cwd, 'search.test.jsx'), source.replace(/search\(event.*setResult\)/, guarded));
  const fixed = await interleave(replay, { cwd });
  expect([fixed.code, fixed.stdout]).toEqual([0, expect.stringContaining('1 test: 1 steady.')]);
});

test('Ctrl-C keeps what was found', async () => {
  const stuck = `
test('stuck', () => {
  if (!globalThis[Symbol.for('react-interleave.host')]) return;
  require('fs').writeFileSync('reached', '');
  for (;;);
});`;
  const cwd = project('jest', { 'stop.test.jsx': readFileSync(join(HABITS, 'jest-habits.test.jsx'), 'utf8') + stuck });
  const { child, ended } = start(process.execPath, [MAIN, 'hunt', '--runner', 'jest', '--json', 'hunt.json', 'stop'], {
    cwd,
  });
  await eventually(() => existsSync(join(cwd, 'reached')));
  child.kill('SIGINT');
  const { code, stdout } = await ended;

  expect(code).toBe(130);
  expect(stdout).toContain('The hunt was stopped, with 1 test still to try.');
  expect(JSON.parse(readFileSync(join(cwd, 'hunt.json'), 'utf8'))).toMatchObject({
    interrupted: true,
    tests: [{ verdict: 'race' }, { verdict: 'steady' }, { verdict: 'unsuited' }],
    notTried: [{ name: 'stuck' }],
  });
});

test.each([
  [['--runs', '0'], 'Give a whole number from 1'],
  [['--fail-on', 'steady'], 'Give some of race, flaky, suspect, failing, unsuited, or none.'],
  [['--replay', 'h1.abc'], 'cut short or mistyped'],
  [['--react', '17,18'], 'A hunt takes one target'],
  [['--watch'], 'leave out --watch'],
  [['--json', 'app.jsx'], 'would overwrite app.jsx'],
])('refuses %j before any test runs', async (args, message) => {
  const { code, stderr } = await interleave(['hunt', '--runner', 'jest', ...args], { cwd: project('jest') });
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});
