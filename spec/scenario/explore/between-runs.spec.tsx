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

test("an outer mock shows each run only that run's calls, and has all of them afterwards", async () => {
  const onOrder = jest.fn();
  onOrder('before');
  const { runs, failure } = await check(
    replies(2, (order) => {
      onOrder(order.join());
      expect(onOrder).toHaveBeenCalledWith('before');
      expect(onOrder).toHaveBeenCalledWith('1,2');
    }),
  );
  expect([runs, failure.headline]).toEqual([2, expect.stringContaining('load#2 was answered before load#1')]);
  expect(onOrder.mock.calls.slice(0, 3)).toEqual([['before'], ['1,2'], ['2,1']]);
});

describe("a library's state on globalThis", () => {
  const queueing = (load) => (sim) => {
    expect(load(sim).items.push('item')).toBeGreaterThan(0);
    return replies(2, () => {})(sim);
  };

  test('is made anew with the library by sim.fresh', async () => {
    const queues = new Set();
    const fresh = (sim) => [...queues.add(sim.fresh(() => require('./fixtures/shared-queue')))].at(-1);
    expect(await check(queueing(fresh))).toEqual({ ok: true, runs: 2, skipped: 0, exhausted: true });
    expect([...queues]).toEqual([{ items: ['item'] }, { items: ['item'] }]);
  });

  test('is named in a notice otherwise', async () => {
    const queue = require('./fixtures/shared-queue');
    expect((await check(queueing(() => queue))).notice).toContain('A run changed the global Symbol(shared-queue)');
  });
});

test.each([
  ['frames', (flush) => requestAnimationFrame(flush)],
  ['idle callbacks', (flush) => requestIdleCallback(flush)],
  ['timers', (flush) => setTimeout(flush, 16)],
])("a module's loop of %s works in the run after one that ended while it waited", async (_, schedule) => {
  const jobs = [];
  function later(job) {
    if (jobs.push(job) === 1) schedule(() => jobs.splice(0).map((next) => next()));
  }
  const { logs } = await simulate((sim) => later(() => sim.log('first')));
  await simulate(async (sim) => {
    later(() => sim.log('second'));
    await sim.settle();
    expect([logs, sim.logs]).toEqual([[], ['second']]);
  });
});

test('a long timer of the app never fires after its run, and an endless loop of frames is ended', async () => {
  const [late, frame] = [jest.fn(), () => requestAnimationFrame(frame)];
  await simulate(() => void [setTimeout(late, 1000), frame()]);
  expect(late).not.toHaveBeenCalled();
});
