import { check } from 'react-interleave';
import { replies, Search, typeahead } from './apps';

const parts = (count, from = 1) => Array.from({ length: count }, (_, index) => ({ index: index + from, count }));

/** The schedules that got to the end of the scenario. */
async function finished(scenario, options) {
  const schedules = [];
  const result = await check(
    async (sim) => {
      await scenario(sim);
      schedules.push(sim.trace.moves.map(({ label }) => label).join());
    },
    { maxRuns: 1000, ...options },
  );
  expect(result).toMatchObject({ ok: true, exhausted: true });
  return { schedules, runs: result.runs };
}

async function withVariables(variables, action) {
  Object.assign(process.env, variables);
  try {
    return await action();
  } finally {
    for (const name of Object.keys(variables)) delete process.env[name];
  }
}

test.each([
  ['five replies', replies(5, () => {}), parts(4)],
  ['four replies, counted from 0', replies(4, () => {}), parts(4, 0)],
  ['a typeahead', typeahead('abc', { fixed: true }), parts(4)],
  ['a debounce', typeahead('ab', { fixed: true, debounceMs: 100 }), parts(3)],
])(
  'the shards of %s run each schedule of the whole search once',
  async (_, scenario, shards) => {
    const vary = ['replies', 'timers'];
    const whole = await finished(scenario, { vary });
    const found = [];
    for (const shard of shards) found.push(await finished(scenario, { vary, shard }));
    expect(found.flatMap(({ schedules }) => schedules).sort()).toEqual(whole.schedules.sort());
    expect(found.reduce((sum, { runs }) => sum + runs, 0)).toBe(whole.runs);
    expect(Math.max(...found.map(({ runs }) => runs))).toBeLessThan(whole.runs * 0.6);
  },
  60_000,
);

test('with more shards than schedules, the spare ones pass with no run', async () => {
  const runs = [];
  for (const shard of parts(4))
    runs.push(
      (
        await check(
          replies(2, () => {}),
          { shard },
        )
      ).runs,
    );
  expect(runs).toEqual([1, 1, 0, 0]);
});

test("a shard's converge compares with the patient user, and its token replays with no shard", async () => {
  const scenario = async (sim) => {
    const view = await sim.render(<Search search={sim.service('search', (query) => query)} />);
    await sim.type(view.getByRole('textbox'), 'abc');
    await sim.converge();
  };
  for (const shard of parts(2)) {
    const { failure } = await check(scenario, { shard });
    expect(failure.error.message).toMatch(/First schedule: .*<output>abc</);
    expect((await check(scenario, { replay: failure.token })).failure.trace).toEqual(failure.trace);
  }
});

test('variables choose the shard, raise the budget and change the seed', async () => {
  const scenario = replies(4, () => {});
  expect((await withVariables({ INTERLEAVE_SHARD: '2/4' }, () => check(scenario))).runs).toBe(6);
  const budget = (maxRuns) => withVariables({ INTERLEAVE_MAX_RUNS: '10' }, () => check(scenario, { maxRuns }));
  expect([(await budget(3)).runs, (await budget(12)).runs]).toEqual([10, 12]);
  const seedOf = async (options?) => {
    let seed = 0;
    await withVariables({ INTERLEAVE_SEED: '77' }, () => check(async (sim) => (seed = sim.trace.seed), options));
    return seed;
  };
  expect([await seedOf(), await seedOf({ seed: 5 })]).toEqual([77, 5]);
});

test.each([
  ['INTERLEAVE_SHARD', '5/4'],
  ['INTERLEAVE_SHARD', '2'],
  ['INTERLEAVE_MAX_RUNS', 'lots'],
  ['INTERLEAVE_MAX_RUNS', '0'],
  ['INTERLEAVE_SEED', '1.5'],
])('%s=%s is refused', (name, value) =>
  expect(withVariables({ [name]: value }, () => check(async () => {}))).rejects.toThrow(`${name} must be`),
);

test('a shard outside its count is refused', () =>
  expect(check(async () => {}, { shard: { index: 3, count: 2 } })).rejects.toThrow('an index from 1 to count'));

test('a long search shows its progress', async () => {
  let seconds = 0;
  const uptime = jest.spyOn(process, 'uptime').mockImplementation(() => seconds);
  const progress = jest.spyOn(globalThis[Symbol.for('react-interleave.host')], 'progress').mockImplementation(() => {});
  await check(replies(3, () => (seconds += 2)));
  expect(progress.mock.calls).toEqual([
    ['a long search shows its progress: 3 of at most 200 schedules in 6 s, no failure'],
    ['a long search shows its progress: 6 of at most 200 schedules in 12 s, no failure'],
  ]);
  for (const spy of [uptime, progress]) spy.mockRestore();
});
