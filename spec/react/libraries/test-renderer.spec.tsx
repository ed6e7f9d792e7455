import * as React from 'react';
import { check, screen, simulate, target } from 'react-interleave';
import { mount } from 'react-interleave/enzyme';
import { create } from 'react-interleave/test-renderer';
import { Search } from '../../scenario/explore/apps';
import { Counter, expectNextRunToWork, failureOf, from } from '../../support';
import { leaverFor, Quote, STRICT } from './apps';

/** React 15's renderer has no `root`, so this reads the JSON. */
const child = (renderer, type) => renderer.toJSON().children.find((node) => node.type === type);

test('has rendered when it resolves, and gives counts, state and committed texts', () =>
  simulate(async (sim) => {
    const renderer = await create(sim, <Counter />);
    await sim.run('click', () => renderer.toJSON().props.onClick());
    await sim.run('update', () => renderer.update(<Counter unused />));
    expect(renderer.toJSON().children.map(String)).toEqual(['1']);
    expect([sim.renders(Counter), sim.commits(Counter), sim.state(Counter)]).toEqual([3, 3, { count: 1 }]);
    expect(sim.trace.commits.map(({ text }) => text)).toEqual(['0', '1', '1']);
  }, STRICT));

test('one component ends in the same state through the DOM, enzyme and the test renderer', async () => {
  const drivers = {
    dom: async (sim, app) => {
      await sim.render(app);
      await sim.click(screen.getByRole('button'));
    },
    testRenderer: async (sim, app) => {
      const renderer = await create(sim, app);
      await sim.run('click', () => void child(renderer, 'button').props.onClick());
    },
    ...(target.major < 19 && { enzyme: async (sim, app) => (await mount(sim, app)).find('button').simulate('click') }),
  };
  for (const [name, drive] of Object.entries(drivers)) {
    await simulate(async (sim) => {
      await drive(sim, <Quote load={sim.service('quote', () => 'hello')} />);
      await sim.settle();
      expect([name, sim.state(Quote), sim.renders(Quote)]).toEqual([
        name,
        { status: 'shown', quote: 'hello' },
        target.concurrent ? 4 : 5,
      ]);
    }, STRICT);
  }
});

test('a race is found, and its fix passes', async () => {
  const typing = (guarded) => async (sim) => {
    const renderer = await create(sim, <Search fixed={guarded} search={sim.service('search', (query) => query)} />);
    for (const value of ['a', 'ab']) {
      await sim.run(`type ${value}`, () => void child(renderer, 'input').props.onChange({ target: { value } }));
    }
    await sim.settle();
    expect(sim.state(Search).result).toBe('ab');
  };
  expect((await check(typing(false), STRICT)).failure.report).toContain('search#2 was answered before search#1');
  expect((await check(typing(true), { ...STRICT, vary: ['replies'] })).ok).toBe(true);
});

test('unmounts once, whether the test or the end of the run does it', async () => {
  const unmounted = [];
  const Leaver = leaverFor(unmounted);
  await simulate(async (sim) => {
    const renderer = await create(sim, <Leaver name="early" />);
    await sim.run('unmount', () => renderer.unmount());
    await create(sim, <Leaver name="late" />);
    expect(unmounted).toEqual(['early']);
  }, STRICT);
  expect(unmounted).toEqual(['early', 'late']);
});

from(16, () => {
  test('runs effects on virtual time, with no act warning, and takes createNodeMock', () =>
    simulate(async (sim) => {
      function Ruler() {
        const ref = React.useRef(null);
        const [width, setWidth] = React.useState(0);
        React.useEffect(() => void setTimeout(setWidth, 100, ref.current.width), []);
        return <p ref={ref}>{width}</p>;
      }
      const { root } = await create(sim, <Ruler />, { createNodeMock: () => ({ width: 7 }) });
      await sim.advance(100);
      expect([root.findByType('p').children, sim.state(Ruler), sim.renders(Ruler)]).toEqual([['7'], [7], 2]);
    }, STRICT));

  test("the renderer's own act works inside a run", () =>
    simulate(async (sim) => {
      const renderer = await create(sim, <Counter />);
      require('react-test-renderer').act(() => renderer.toJSON().props.onClick());
      expect(sim.state(Counter)).toEqual({ count: 1 });
    }, STRICT));

  test('an error in render fails the run, and the next run works', async () => {
    const Broken = () => {
      throw new Error('no data');
    };
    expect((await failureOf((sim) => create(sim, <Broken />))).message).toContain('no data');
    await expectNextRunToWork();
  });
});
