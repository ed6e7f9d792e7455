import * as React from 'react';
import { check, simulate } from 'react-interleave';
import { from } from '../../support';
import { replies } from './apps';
import { visit } from './fixtures/visits';

test('what a run puts on the window, changes or deletes there is put back', async () => {
  Object.assign(window, { kept: 1, doomed: 2 });
  await simulate(() => {
    Object.assign(globalThis, { kept: 5, layer: [], [Symbol.for('app')]: true });
    navigator.flag = true;
    delete window.doomed;
  });
  expect([window.kept, window.doomed, window.layer, window[Symbol.for('app')], navigator.flag]).toEqual([
    1,
    2,
    undefined,
    undefined,
    undefined,
  ]);
});

test('state that truly leaks is named, with its module', async () => {
  const scenario = (sim) => replies(1 + visit(), () => {})(sim);
  await expect(check(scenario)).rejects.toThrow(/not deterministic[\s\S]*outlives a run, in visits in visits\.js/);
});

test('a cache that fills once is no error, and the result says what it hid', async () => {
  const cache = {};
  const result = await check(async (sim) => {
    cache.config ??= sim.service('config', () => {})();
    await replies(3, () => {})(sim);
  });
  expect(result).toMatchObject({ ok: true, runs: 6, exhausted: false });
  expect(result.notice).toContain('Only the first run asked for config#1');
});

from(16, () => {
  test('a race behind React.lazy is found, and its token replays with a cold module', async () => {
    const scenarioWith = (Lazy) => async (sim) => {
      await sim.render(
        <React.Suspense fallback="…">
          <Lazy />
        </React.Suspense>,
      );
      await sim.until(() => document.body.textContent === 'here');
      await replies(2, (order) => expect(order).toEqual([1, 2]))(sim);
    };
    const cold = () => scenarioWith(React.lazy(async () => ({ default: () => 'here' })));
    const { failure } = await check(cold());
    expect(failure.headline).toContain('load#2 was answered before load#1');
    expect((await check(cold(), { replay: failure.token })).failure.trace).toEqual(failure.trace);
  });
});

from(18, () => {
  test("each run's transitions take the same lanes", async () => {
    async function lanesOfRun() {
      let lanes = 0;
      await simulate(async (sim) => {
        let update: (value: number) => void;
        const { container } = await sim.render(React.createElement(() => void ([, update] = React.useState(0))));
        const [, fiber] = Object.entries(container).find(([key]) => key.startsWith('__reactContainer'));
        await sim.run('transition', () => {
          React.startTransition(() => update(1));
          lanes = fiber.stateNode.pendingLanes;
        });
      });
      return lanes;
    }
    expect(new Set([await lanesOfRun(), await lanesOfRun(), await lanesOfRun()]).size).toBe(1);
  });
});

from(18, () => {
  const panels = (label) => async (sim) => {
    const load = sim.service('load', () => true);
    const ids = [];
    function Field() {
      const id = React.useId();
      if (!ids.includes(id)) ids.push(id);
      return (
        <label htmlFor={label(id, ids)}>
          <input id={id} />
        </label>
      );
    }
    function Panel() {
      const [shown, show] = React.useState(false);
      React.useEffect(() => void load().then(show), []);
      return <div>{shown && <Field />}</div>;
    }
    await sim.render(React.createElement('main', null, <Panel />, <Panel />));
    await sim.converge();
  };

  test('converge ignores the numbers of useId, but not which element an id points at', async () => {
    expect((await check(panels((id) => id))).failure?.report).toBeUndefined();
    expect((await check(panels((_, [first]) => first))).failure.error.message).toContain('sim.converge');
  });
});
