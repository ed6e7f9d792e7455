import { createHash } from 'node:crypto';
import { simulate, target } from 'react-interleave';
import { replies } from '../scenario/explore/apps';
import { planFor } from './plans';
import { scenarioOf } from './play';

// Made by release 0.1.0, as [seed, token, digest of the trace]. Never edit one: a release that breaks it needs a migration.
const STORED = require('./fixtures/tokens.v1.json')[target.name] ?? [];

if (STORED.length > 0) {
  test('tokens of version 1 give the traces that they gave', async () => {
    const found = [];
    for (const [seed, replay] of STORED) {
      const trace = await simulate(
        scenarioOf(planFor(seed, 8), () => {}),
        { replay },
      ).catch(({ message }) => message);
      found.push([
        seed,
        replay,
        trace.moves ? createHash('sha256').update(JSON.stringify(trace)).digest('hex').slice(0, 12) : trace,
      ]);
    }
    expect(found).toEqual(STORED);
  });
}

test('a token of version 2 replays', async () => {
  const scenario = async (sim) => {
    setTimeout(() => {}, 100);
    await replies(1, () => {})(sim);
  };
  const { moves } = await simulate(scenario, { replay: 'v2.7j-1jk-1.0-2-agq.n2' });
  expect(moves[1]).toMatchObject({ atMs: 99, label: 'load#1 answered' });
});
