// What is known from outside: Chromium's records, and the bugs of real releases.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { check, target } from 'react-interleave';
import { from } from '../../../support';
import { PUBLISHED, revalidation } from './published';
import { scenarioOf } from './script';

const conformance = require('../../../chromium/conformance.cjs');

const folder = join(__dirname, '../../../chromium/cases');
const records = readdirSync(folder).filter((name) => name.endsWith('.json'));
const undecided = records.flatMap((file) =>
  Object.entries(require(join(folder, file)))
    .filter(([, byTarget]) => byTarget[target.name]?.length > 1)
    .map(([id, byTarget]) => ({ id, file, outcomes: byTarget[target.name] })),
);

test('exploring reaches each outcome of a case for which Chromium gave several', async () => {
  expect(undecided.length).toBeGreaterThan(0);
  for (const { id, file, outcomes } of undecided) {
    const { cases } = require(join(folder, file.replace('.json', '.jsx')));
    const reached = [];
    await check(async (sim) => reached.push(await conformance.play(sim, cases[id])), { failOn: [] });
    expect(reached).toEqual(expect.arrayContaining(outcomes));
  }
});

// All of these libraries need hooks.
from(16, () => {
  for (const { library, versions, script, wrong } of PUBLISHED) {
    const [buggy, fixed] = versions.map((version) => scenarioOf(script(version)));
    test(`${library} ${versions[0]} has a race that ${versions[1]} has not`, async () => {
      const { failure } = await check(buggy);
      expect(failure.report).toMatch(/^Race found/);
      const { actual, message } = failure.error.matcherResult;
      expect(actual ?? message).toEqual(actual === undefined ? expect.stringContaining(wrong) : wrong);
      const result = await check(fixed, { maxRuns: 400 });
      expect([result.failure?.report, result.exhausted]).toEqual([undefined, true]);
    });
  }

  const slowFirstReply = scenarioOf(revalidation('0.1.13', 2000));
  test('swr 0.1.13 still loses to a reply that is slower than its dedupingInterval', async () => {
    const { failure } = await check(slowFirstReply);
    expect(failure.error.matcherResult.actual).toBe('reply 1');
    const late = failure.trace.moves.find(({ label }) => label === 'load#1 answered');
    expect(late.atMs).toBeGreaterThan(2000);
  });
});
