import { createHash } from 'node:crypto';
import { simulate, target } from 'react-interleave';
import { replies } from '../apps';
import { planFor } from './plans';
import { scenarioOf } from './play';

// Each file was made by the release that brought its version, and holds [seed, token, digest of the trace].
// Never edit one: a release that breaks a token needs a migration.
for (const version of [1, 2]) {
  const stored = require(`./fixtures/tokens.v${version}.json`)[target.name];
  if (!stored) continue;
  test(`tokens of version ${version} give the traces that they gave`, async () => {
    const found = [];
    for (const [seed, replay] of stored) {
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
    expect(found).toEqual(stored);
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
