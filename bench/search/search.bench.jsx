import { PUBLISHED } from '../../spec/scenario/explore/races/published';
import { median, report, timed } from '../measure';
import * as peer from '../players/fast-check';
import * as ours from '../players/interleave';
import { PLANTED } from './planted';

const SEEDS = Number(process.env.BENCH_SEEDS ?? 20);
const PEER_RUNS = 100;

/**
 * Notes when the first failure comes, and the schedule of the latest run. Its length is its inputs and replies;
 * a pair is out of order if a reply was passed by an input or by a later reply.
 */
function watched({ app, inputs, verify }) {
  const seen = { failedAt: undefined, length: 0, outOfOrder: 0 };
  let pending = [];
  const note = (passed) => Object.assign(seen, { length: seen.length + 1, outOfOrder: seen.outOfOrder + passed });
  const listen = (service) => (name, handler) => {
    const call = service(name, handler);
    return (...args) => {
      const request = {};
      pending.push(request);
      return call(...args).finally(() => {
        note(pending.indexOf(request));
        pending = pending.filter((other) => other !== request);
      });
    };
  };
  const onInput = ({ type, target }) => (type === 'keydown' || target.localName === 'button') && note(pending.length);
  const script = {
    app(service) {
      pending = [];
      Object.assign(seen, { length: 0, outOfOrder: 0 });
      return (
        <div onClickCapture={onInput} onKeyDownCapture={onInput}>
          {app(listen(service))}
        </div>
      );
    },
    inputs,
    verify() {
      try {
        verify();
      } catch (error) {
        seen.failedAt ??= process.uptime();
        throw error;
      }
    },
  };
  return { script, seen };
}

async function attempt(race, play) {
  const { script, seen } = watched(race);
  const start = process.uptime();
  const { ms, result } = await timed(() => play(script));
  if (result.ok) return { runs: Number.POSITIVE_INFINITY, ms, firstMs: ms };
  if (!seen.failedAt) throw result.error;
  await result.replay?.();
  return {
    runs: result.runs,
    ms,
    firstMs: (seen.failedAt - start) * 1000,
    length: seen.length,
    outOfOrder: seen.outOfOrder,
  };
}

const published = PUBLISHED.map(({ library, versions: [buggy], script }) => ({
  name: `${library} ${buggy}`,
  script: script(buggy),
}));

beforeAll(async () => {
  // React's warnings of updates outside act, which the peer provokes.
  jest.spyOn(console, 'error').mockImplementation(() => {});
  for (const { script } of PLANTED.slice(0, 8)) for (const { play } of [ours, peer]) await play(script, 20);
});

test.each([...PLANTED, ...published])('$name', async ({ name, depth, script }) => {
  const tries = [];
  for (let seed = 1; seed <= SEEDS; seed++)
    tries.push(await attempt(script, (it) => peer.play(it, PEER_RUNS, { seed })));
  const middle = (key) => median(tries.map((it) => it[key]).filter((value) => value !== undefined));
  const keys = ['runs', 'ms', 'firstMs', 'length', 'outOfOrder'];
  const repeats = [];
  for (let repeat = 0; repeat < 3; repeat++) repeats.push(await attempt(script, (it) => ours.play(it)));
  const own = repeats.sort((a, b) => a.ms - b.ms)[1];
  report({ name, depth, ours: own, peer: Object.fromEntries(keys.map((key) => [key, middle(key)])) });
});
