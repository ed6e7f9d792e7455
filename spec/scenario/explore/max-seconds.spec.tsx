import { check } from 'react-interleave';

async function threeReplies(sim) {
  const load = sim.service('load', () => {});
  await sim.run('ask', () => void Promise.all([load(), load(), load()]));
  await sim.settle();
}

test('maxSeconds ends a search after its first run at the earliest, and the result says so', async () => {
  const notice = expect.stringContaining('raise maxSeconds');
  expect(await check(threeReplies, { maxSeconds: 1e-9 })).toMatchObject({
    ok: true,
    runs: 1,
    exhausted: false,
    notice,
  });
});

test('a search that ends in time is as without it', async () => {
  expect(await check(threeReplies, { maxSeconds: 3600 })).toEqual(await check(threeReplies));
});

test('maxSeconds must be above 0', () =>
  expect(check(threeReplies, { maxSeconds: 0 })).rejects.toThrow('"maxSeconds" must be a number above 0'));
