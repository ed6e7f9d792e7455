import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { interleave } from '../../cli/workspace';
import { project } from './habits';

async function hunt(runner, file, ...args) {
  const source = readFileSync(join(__dirname, 'fixtures/verdicts', file), 'utf8');
  const cwd = project(runner, { [file]: source });
  const ended = await interleave(['hunt', '--runner', runner, '--json', 'hunt.json', '--runs', '25', file, ...args], {
    cwd,
  });
  const { tests } = JSON.parse(readFileSync(join(cwd, 'hunt.json'), 'utf8'));
  const named = (words) => tests.find(({ name }) => name.includes(words));
  const wrong = tests
    .filter(({ name, verdict }) => !name.includes(`${verdict}:`))
    .map(({ trace, passing, ...test }) => test);
  const blamed = ({ diagnosis }) => /blame: (\w+)/.exec(source.split('\n')[diagnosis.sites[0].line - 1])?.[1];
  return { ...ended, cwd, tests, named, wrong, blamed };
}

test.each(['jest', 'vitest'])(
  'one step further finds what no order of its own steps shows, under %s',
  async (runner) => {
    const found = await hunt(runner, 'further.test.jsx', '--markdown', 'hunt.md', '--html', 'hunt.html');
    const { cwd, stdout, tests, named, blamed } = found;

    expect(found.wrong).toEqual([]);
    expect([tests.length, found.code]).toEqual([22, 1]);
    const filter = named('race: the test never touches');
    expect(filter.headline).toMatch(
      /own steps the user clicked "All", and GET \S+true#1 was answered before GET \S+false#1\.$/,
    );
    expect(filter.diagnosis.kind).toBe('stale reply');
    const lines = ['race: the test never', 'suspect: the button', 'race: a class', 'race: a store', 'does not hide'];
    expect(lines.map(named).map(blamed)).toEqual(['useFound', 'Importer', 'Inbox', 'store', 'Later']);

    // Five tests reach the line in useFound as a race, and the report shows it once.
    expect(stdout.match(/^race {2}/gm)).toHaveLength(4);
    expect(stdout).toMatch(/also reached by:\n.*waits for the first reply/);
    expect(stdout).toMatch(/> +\d+ \|.*blame: Inbox/);
    expect(readFileSync(join(cwd, 'hunt.md'), 'utf8')).toMatch(
      /### Suspects[\s\S]*further.test.jsx:\d+.*Double submit/,
    );
    expect(readFileSync(join(cwd, 'hunt.html'), 'utf8')).toContain('blame: Importer');
    if (runner === 'vitest') return;

    expect(stdout).toContain((await interleave(['show', 'hunt.json'], { cwd })).stdout);
    const replay = await interleave(filter.replay.split(' ').slice(2), { cwd });
    expect([replay.code, replay.stdout]).toEqual([
      1,
      expect.stringContaining(filter.headline.replace(/run \d+/, 'the replay')),
    ]);
  },
);

test('a correct app that ends otherwise is only a suspect, and a test is flaky only if it can flake', async () => {
  const { wrong, tests, named, code } = await hunt('jest', 'alarms.test.jsx', '--as-written', '--fail-on', 'failing');

  expect(wrong).toEqual([]);
  expect([tests.length, code]).toEqual([10, 0]);
  expect(named('old rate').headline).toMatch(/^Suspect .*: the user clicked on "Save" before ask#1 was answered\.$/);
  expect(named('waits for the field').headline).toContain('a wait ends between a commit and its effects');
});
