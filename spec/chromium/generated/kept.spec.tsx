// The apps on which the loop once disagreed with Chromium, cut down, each with what Chromium did.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { target } from 'react-interleave';
import { isReached, same, scripted } from './on-the-loop';
import { simpler } from './plan';

const lines = readFileSync(join(__dirname, 'kept.jsonl'), 'utf8').trim().split('\n');
const kept = lines.map((line) => JSON.parse(line));

test('a plan shrinks only to those that a user can play', () => {
  const steps = [['hide'], ['show'], ['click', '#go']];
  expect(simpler({ hydrate: false, steps }).map((plan) => plan.steps)).toEqual([steps.slice(1), steps.slice(0, 2)]);
});

for (const { title, plan, outcomes } of kept.filter((app) => app.target === target.name)) {
  test(title, async () => {
    const usual = await scripted(plan);
    for (const wanted of outcomes) expect(same(wanted, usual) || (await isReached(plan, wanted, usual))).toBe(true);
  });
}
