// GENERATED_APPS=10000 tries that many apps, from the seed GENERATED_FROM, and prints the counts.
import { check, screen, simulate, target } from 'react-interleave';
import { fileFrom } from '../../../support';
import { planFor } from './plans';
import { enumerate, mount, scenarioOf } from './play';

const AsyncFunction = (async () => {}).constructor;
const COUNT = Number(process.env.GENERATED_APPS ?? 25);
const FIRST = Number(process.env.GENERATED_FROM ?? target.major * 1000);
const [SEARCH_RUNS, ENUMERATION_RUNS] = process.env.GENERATED_RUNS?.split(',').map(Number) ?? [150, 300];
const counts = { apps: 0, exhausted: 0, enumerated: 0, schedules: 0, outcomes: 0, replayed: 0, pasted: 0 };

const traceText = ({ ending: _, ...trace }) => JSON.stringify(trace);

async function tryApp(seed) {
  const plan = planFor(seed);
  const seen = [];
  const note = (sim) => seen.push({ outcome: sim.logs.join(), trace: traceText(sim.trace) });
  const { ok, exhausted, runs } = await check(scenarioOf(plan, note), { maxRuns: SEARCH_RUNS });
  expect(ok).toBe(true);
  counts.apps++;
  counts.schedules += runs;

  // An exhausted search has missed no outcome.
  const outcomes = exhausted && (await enumerate(plan, ENUMERATION_RUNS));
  const missed = [...(outcomes || [])].filter((outcome) => !seen.some((run) => run.outcome === outcome));
  expect({ seed, plan: missed.length > 0 && JSON.stringify(plan), missed }).toEqual({ seed, plan: false, missed: [] });
  counts.exhausted += Number(exhausted);
  counts.enumerated += Number(Boolean(outcomes));
  counts.outcomes += outcomes?.size ?? 0;

  // One outcome is made the bug. Its schedule gives the same trace after whatever runs came between.
  const bug = seen[seed % Math.min(seen.length, 8)].outcome;
  const judge = (sim) => expect(sim.logs.join()).not.toBe(bug);
  const { failure } = await check(scenarioOf(plan, judge), { maxRuns: SEARCH_RUNS });
  if (exhausted) expect(seen.map(({ trace }) => trace)).toContain(traceText(failure.trace));
  await simulate(scenarioOf(planFor(-seed), () => {}));
  const replayed = await check(scenarioOf(plan, judge), { replay: failure.token });
  expect({ seed, trace: replayed.failure?.trace }).toEqual({ seed, trace: failure.trace });
  counts.replayed++;

  // Its script, pasted, fails in the same way.
  const pasted = new AsyncFunction('sim', 'screen', failure.script);
  const script = async (sim) => {
    await mount(sim, plan);
    await pasted(sim, screen);
    judge(sim);
  };
  const error = await simulate(script, failure.scriptOptions).catch((thrown) => thrown);
  expect({ seed, script: failure.script, actual: error.matcherResult?.actual }).toEqual({
    seed,
    script: failure.script,
    actual: bug,
  });
  counts.pasted++;
}

fileFrom(16, () => {
  test.each([
    ['a reply or an input lands around a timer that passes one of 0 ms', 101620],
    ['a reply or an input lands around a timer that passes one of 0 ms', 102037],
    ['two inputs land just before a timer, and the first sets another', 200314],
  ])('%s: app %i', async (_, seed) => {
    const { enumerated } = counts;
    await tryApp(seed);
    expect(counts.enumerated).toBe(enumerated + 1);
  });

  test('on generated apps, an exhausted search misses no outcome, a schedule repeats, and its script fails alike', async () => {
    const failures = [];
    for (const name of Object.keys(counts)) counts[name] = 0;
    for (let seed = FIRST; seed < FIRST + COUNT; seed++)
      await tryApp(seed).catch((error) => failures.push(`seed ${seed}: ${error.message}`));
    if (process.env.GENERATED_APPS) console.log(counts, `${failures.length} failed`);
    expect(failures.slice(0, 8).join('\n\n')).toBe('');
    expect(counts.enumerated).toBeGreaterThan(COUNT / 2);
  }, 36_000_000);
});
