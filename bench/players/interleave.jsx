import { check } from 'react-interleave';
import { scenarioOf } from '../../spec/scenario/explore/races/script';

/** With no `maxRuns`, the default budget. `replay` plays the reported schedule once more. */
export async function play(script, maxRuns) {
  const { ok, runs, failure } = await check(scenarioOf(script), { maxRuns });
  return { ok, runs, error: failure?.error, replay: () => check(scenarioOf(script), { replay: failure.token }) };
}
