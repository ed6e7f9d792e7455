import { check } from 'react-interleave';
import { alone, busy } from '../../spec/scenario/explore/races/busy-app';
import { RACES } from '../../spec/scenario/explore/races/busy-races';
import { report } from '../measure';
import * as peer from '../players/fast-check';
import { MORE_RACES } from './more-races';

const SEEDS = [1, 2, 3];
const BUDGETS = { alone: 15, busy: 40 };
const NOISE = /widget#|beacon#|signIn#/;

const all = [
  ...Object.entries(RACES).map(([name, race]) => ({ name, race, set: 'given' })),
  ...Object.entries(MORE_RACES).map(([name, race]) => ({ name, race, set: 'more' })),
];

// React's warnings of updates outside act, which the peer provokes.
beforeAll(() => void jest.spyOn(console, 'error').mockImplementation(() => {}));

test.each(all)('$name', async ({ name, race, set }) => {
  const row = { name, set, alone: [], busy: [], peer: [], noisy: 0, alarms: 0 };
  for (const [where, around] of Object.entries({ alone, busy })) {
    for (const seed of SEEDS) {
      const { runs, failure } = await check(around(race, false), { seed, maxRuns: BUDGETS[where] });
      if (failure && !failure.error.matcherResult) throw failure.error;
      row[where].push(failure ? runs : null);
      if (NOISE.test(failure?.headline)) row.noisy++;
      if (process.env.BENCH_VERBOSE) console.log(name, where, runs, failure?.headline);
    }
    if (!(await check(around(race, true), { maxRuns: BUDGETS.busy })).ok) row.alarms++;
  }
  for (const seed of process.env.BENCH_NO_PEER ? [] : SEEDS) {
    const { ok, runs, error } = await peer.playScenario(busy(race, false), BUDGETS.busy, seed);
    if (!ok && !error.matcherResult) throw error;
    row.peer.push(ok ? null : runs);
  }
  report(row);
});
