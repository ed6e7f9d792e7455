import { simulate } from 'react-interleave';
import { Generated } from './app';

export const INPUTS = {
  click: (sim) => sim.click(document.querySelector('button')),
  key: (sim) => sim.type(document.querySelector('input'), 'a'),
  message: (sim) => sim.dispatch(window, 'message'),
};

/** Renders a plan. Its outcome is the order in which its actions end, which `sim.logs` gets. */
export async function mount(sim, plan) {
  const timers = new Map();
  const ask = (id) => sim.service(id, () => {})();
  await sim.render(<Generated plan={plan} ask={ask} log={sim.log} timers={timers} />);
  return timers;
}

export const scenarioOf = (plan, judge) => async (sim) => {
  await mount(sim, plan);
  for (const { kind } of plan.inputs) await INPUTS[kind](sim);
  await sim.settle();
  judge(sim);
};

/**
 * Every outcome that a script can bring about, one move at a time, with no part of the search. At each point a ready
 * task runs, a reply or the next input comes, or time passes: half of the way to the next timer, nearly all, or all.
 * Undefined if that takes more than `maxRuns`.
 */
export async function enumerate(plan, maxRuns) {
  const outcomes = new Set();
  const paths = [[]];
  for (let runs = 0; paths.length > 0; runs++) {
    if (runs === maxRuns) return undefined;
    const path = paths.pop();
    let depth = 0;
    function oneOf(steps) {
      if (steps.length === 1) return steps[0];
      if (depth === path.length) paths.push(...steps.slice(1).map((_, index) => [...path, index + 1])) && path.push(0);
      return steps[path[depth++]];
    }
    await simulate(async (sim) => {
      const timers = await mount(sim, plan);
      await sim.manual(() => wander(sim, [...plan.inputs], timers, oneOf), { hold: 'all' });
      outcomes.add(sim.logs.join());
    });
  }
  return outcomes;
}

async function wander(sim, inputs, timers, oneOf) {
  const { loop } = sim[Symbol.for('react-interleave.stage')].run.world;
  // A reply is slower than what was ready when it was asked for.
  const ahead = new Map();
  let waited = false;
  for (let moves = 0; moves < 200; moves++) {
    for (const id of sim.pending()) if (!ahead.has(id)) ahead.set(id, [...loop.ready]);
    const replies = sim.pending().filter((id) => !ahead.get(id).some((task) => loop.ready.includes(task)));
    const others = replies.map((id) => () => sim.resolve(id));
    if (inputs.length > 0) others.push(() => INPUTS[inputs.shift().kind](sim));
    const gapMs = Math.min(...timers.values()) - Date.now();
    const pauses = others.length > 0 && !waited && gapMs > 4 ? [Math.floor(gapMs / 2), gapMs - 2] : [];
    const time = loop.ready.length === 0 && timers.size > 0 ? [...(waited ? [] : [gapMs]), ...pauses] : [];
    const steps = [
      ...(loop.ready.length > 0 ? [() => sim.next()] : []),
      ...others,
      ...time.map((ms) => Object.assign(() => sim.advance(ms), { stopsShort: ms < gapMs })),
    ];
    if (steps.length === 0) return;
    const step = oneOf(steps);
    waited = step.stopsShort ?? false;
    await step();
  }
  throw new Error('The app never came to rest.');
}
