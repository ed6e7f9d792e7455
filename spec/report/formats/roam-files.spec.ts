import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { interleave, workspace } from '../../cli/workspace';

const fixture = (name: string): string => join(__dirname, 'fixtures', `${name}.v1.json`);

test("a roam's report of version 1 is shown, with the command that replays its finding", async () => {
  const { code, stdout } = await interleave(['show', fixture('roam')]);
  expect([code, stdout]).toEqual([
    0,
    expect.stringMatching(/Stale reply.*Replay: npx interleave roam src\/main.jsx.*1 race/s),
  ]);
});

test.each(['roam', 'finding'])('a %s of version 1 is written as a test for Playwright', async (name) => {
  const { stdout } = await interleave(['show', fixture(name), '--playwright', '-']);
  expect(stdout).toMatch(/from '@playwright\/test'.*network\.hold\('GET \/shelves\/.*async function followNetwork/s);
});

test('a report of a later version is refused by name', async () => {
  const later = JSON.stringify({ ...JSON.parse(readFileSync(fixture('roam'), 'utf8')), version: 2 });
  const { code, stderr } = await interleave(['show', 'roam.json'], { cwd: workspace({ 'roam.json': later }) });
  expect([code, stderr]).toEqual([2, expect.stringContaining('is of a newer format: version 2')]);
});
