import { check } from 'react-interleave';

/** A script, as `{ app(service), inputs: [{ find, text? }], verify() }`, turned into a scenario. */
export const scenarioOf =
  ({ app, inputs, verify }) =>
  async (sim) => {
    await sim.render(app(sim.service));
    for (const { find, text } of inputs) await (text ? sim.type(find, text) : sim.click(find));
    await sim.settle();
    verify();
  };

export async function play(script, maxRuns) {
  const { ok, runs, failure } = await check(scenarioOf(script), { maxRuns });
  return { ok, runs, error: failure?.error };
}
