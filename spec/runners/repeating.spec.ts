import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, start, workspace } from '../cli/workspace';

const FIXTURES = join(__dirname, 'fixtures');
const SNAPSHOTS = join(FIXTURES, '__snapshots__');
const RUNNERS = {
  Jest: [require.resolve('jest/bin/jest'), '--json', '--runInBand', '--updateSnapshot'],
  Vitest: [join(ROOT, 'node_modules/vitest/vitest.mjs'), 'run', '--reporter=json', '--maxWorkers=1', '--update=true'],
};

afterEach(() => rmSync(SNAPSHOTS, { recursive: true, force: true }));

test.each(Object.entries(RUNNERS))(
  'under %s, all runs share a snapshot, each has the timeout, and none strays',
  async (_, runner) => {
    const report = join(workspace(), 'report.json');
    await start(process.execPath, [...runner, 'repeating', 'stray', `--outputFile=${report}`], { cwd: FIXTURES }).ended;
    const files = JSON.parse(readFileSync(report, 'utf8')).testResults;
    const [repeating, stray] = ['repeating', 'stray'].map((part) => files.find(({ name }) => name.includes(part)));
    const failed = repeating.assertionResults.filter(({ status }) => status !== 'passed');
    expect(Object.fromEntries(failed.map(({ title, failureMessages }) => [title, failureMessages.join()]))).toEqual({
      'a snapshot that an order changes': expect.stringContaining('load#2 was answered before load#1'),
      'an inline snapshot that an order changes': expect.stringContaining('load#2 was answered before load#1'),
      'a concurrent test that forgets to await': expect.stringContaining('Return or await'),
    });
    expect(readFileSync(join(SNAPSHOTS, 'repeating.fixture.jsx.snap'), 'utf8').match(/^exports/gm)).toHaveLength(2);
    expect([stray.status, JSON.stringify(stray)]).toEqual(['failed', expect.stringContaining('Return or await')]);
  },
  120_000,
);
