import * as peer from '../players/fast-check';
import * as ours from '../players/interleave';
import { typeahead } from '../speed/workloads';

// React's warnings of updates outside act, which the peer provokes.
beforeAll(() => void jest.spyOn(console, 'error').mockImplementation(() => {}));

test.each(Object.entries({ ours, peer }))('%s', async (_, { play }) => {
  expect((await play(typeahead('abcdef'), Number(process.env.BENCH_RUNS))).ok).toBe(true);
});
