import fc from 'fast-check';
import * as React from 'react';
import { check, screen, simulate, target } from 'react-interleave';
import { from } from '../../support';
import { typeahead } from './apps';

const AsyncFunction = (async () => {}).constructor;
const reactions = fc.constantFrom('reply', 'timer', 'zero timer', 'frame', 'effect', 'reply then timer', 'two replies');
const inputs = fc.constantFrom('click', 'type', 'dispatch', 'advance');

/** An app whose every input sets off one of the reactions, and which logs all that happens to it. */
function mount(sim, plan) {
  const load = sim.service('load', () => {});
  function App() {
    const [events, add] = React.useReducer((list, event) => [...list, event], []);
    const [marks, mark] = React.useReducer((n) => n + 1, 0);
    const count = React.useRef(0);
    const [react] = React.useState(() => () => {
      const number = count.current++;
      const note = (name) => () => add(`${name}${number}`);
      const ask = (then) => load().then(then, note('fault'));
      note('input')();
      ({
        reply: () => ask(note('reply')),
        timer: () => setTimeout(note('timer'), 40),
        'zero timer': () => ask(() => setTimeout(note('zero'))),
        frame: () => requestAnimationFrame(note('frame')),
        effect: () => ask(mark),
        'reply then timer': () => ask(() => setTimeout(note('late'), 1)),
        'two replies': () => [ask(note('a')), ask(note('b'))],
      })[plan[number % plan.length]]();
    });
    React.useEffect(() => window.addEventListener('online', react), []);
    React.useEffect(() => void (marks && add(`effect${marks}`)), [marks]);
    React.useEffect(() => sim.log(events.length));
    return (
      <p>
        <button onClick={react}>Go</button>
        <input onChange={react} />
        {events.join()}
      </p>
    );
  }
  return sim.render(<App />);
}

const STEPS = {
  click: (sim) => sim.click(screen.getByRole('button')),
  type: (sim) => sim.type(screen.getByRole('textbox'), 'ab'),
  dispatch: (sim) => sim.dispatch(window, 'online'),
  advance: (sim) => sim.advance(20),
};

test('a search is the same whatever ran before it', async () => {
  const first = await check(typeahead('ab'));
  await check(typeahead('abc', { fixed: true }), { maxRuns: 3 });
  const again = await check(typeahead('ab'));
  expect(again.failure.token).toBe(first.failure.token);
  expect(again.failure.trace).toEqual(first.failure.trace);
});

from(16, () => {
  test('a schedule replays from its token to the same trace, and so does its fixed script', async () => {
    const cases = fc.record({
      plan: fc.array(reactions, { minLength: 1, maxLength: 3 }),
      steps: fc.array(inputs, { minLength: 1, maxLength: 3 }),
      victim: fc.nat(24),
      faults: fc.boolean(),
    });
    const property = fc.asyncProperty(cases, async ({ plan, steps, victim, faults }) => {
      const options = { maxRuns: 25, vary: ['replies', 'timers', 'react', ...(faults ? ['faults'] : [])] };
      const scenario = (judge) => async (sim) => {
        await mount(sim, plan);
        for (const name of steps) await STEPS[name](sim);
        await sim.settle();
        judge(JSON.stringify(sim.trace));
      };
      const traces = [];
      await check(
        scenario((trace) => traces.push(trace)),
        options,
      );
      // Any one of the explored schedules is made to fail, by its exact trace.
      const chosen = traces[victim % traces.length];
      const failing = scenario((trace) => expect(trace === chosen).toBe(false));
      const { failure } = await check(failing, options);
      expect((await check(failing, { replay: failure.token })).failure.trace).toEqual(failure.trace);

      const pasted = new AsyncFunction('sim', 'screen', failure.script);
      const trace = await simulate((sim) => mount(sim, plan).then(() => pasted(sim, screen)), failure.scriptOptions);
      expect({ script: failure.script, trace }).toEqual({ script: failure.script, trace: failure.trace });
    });
    await fc.assert(property, {
      seed: target.major,
      numRuns: Number(process.env.PROPERTY_RUNS ?? 12),
      endOnFailure: true,
    });
  }, 600_000);
});
