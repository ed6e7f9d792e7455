import { waitFor } from '@testing-library/dom';
import * as React from 'react';
import { check, screen, simulate } from 'react-interleave';
import { from } from '../../support';
import { replies } from './apps';

const button = (name) => () => screen.getByRole('button', { name });

from(16, () => {
  describe('the target of an input', () => {
    function Delayed({ start, children }) {
      const [isShown, setShown] = React.useState(false);
      React.useEffect(() => void start(setShown), []);
      return isShown && children;
    }
    const clicking = (start) => async (sim) => {
      let clicks = 0;
      await sim.render(
        <Delayed start={start(sim)}>
          <button onClick={() => clicks++}>Undo</button>
        </Delayed>,
      );
      await sim.click(button('Undo'));
      expect(clicks).toBe(1);
    };

    test('is waited for if it has yet to come', async () => {
      const result = await check(
        clicking(
          (sim) => (show) =>
            sim
              .service('load', () => true)()
              .then(show),
        ),
      );
      expect(result).toMatchObject({ ok: true, skipped: 0, exhausted: true });
      expect(result.runs).toBeGreaterThan(1);
    });

    test('is skipped if it goes by itself before a slow user comes', async () => {
      const toast = () => (show) => [show(true), setTimeout(show, 5000, false)];
      const result = await check(clicking(toast));
      expect(result).toMatchObject({ ok: true, exhausted: true });
      expect(result.skipped).toBeGreaterThan(0);
    });

    test('is skipped if what a timer asks for takes it away', async () => {
      const saved = (sim) => (show) => [
        show(true),
        setTimeout(
          () =>
            sim
              .service('save', () => false)()
              .then(show),
          5000,
        ),
      ];
      expect(await check(clicking(saved))).toMatchObject({ ok: true, exhausted: true });
    });

    test('fails the run if a race keeps a toast from ever showing, and the script says so', async () => {
      const racy = (sim) => (show) => {
        let isReady = false;
        sim
          .service('config', () => {})()
          .then(() => (isReady = true));
        sim
          .service('save', () => {})()
          .then(() => isReady && [show(true), setTimeout(show, 5000, false)]);
      };
      const { failure } = await check(clicking(racy));
      expect(failure.headline).toContain('save#1 was answered before config#1');
      expect(failure.error.message).toContain('Unable to find');
      expect(failure.script).toMatch(/sim\.click\(screen\.getByRole\('button', \{ name: \/undo\/i \}\)\);$/);
      expect((await check(clicking(racy), { replay: failure.token })).failure.trace).toEqual(failure.trace);
    });
  });

  describe('a failed expect counts', () => {
    class Boundary extends React.Component {
      state = { failed: false };
      static getDerivedStateFromError = () => ({ failed: true });
      render() {
        return this.state.failed ? 'sorry' : this.props.children;
      }
    }
    const wrong = () => expect('seen').toBe('never');
    const swallow = async (action) => {
      try {
        await action();
      } catch {}
    };

    test.each([
      ['in a render under an error boundary', (sim) => sim.render(<Boundary>{React.createElement(wrong)}</Boundary>)],
      [
        'in a callback whose throw the app catches',
        (sim) => sim.render(<button onClick={() => swallow(wrong)} />).then(() => sim.click(button())),
      ],
      ['in an async handler', (sim) => void swallow(sim.service('save', () => Promise.resolve().then(wrong)))],
      [
        'in an actor that the scenario does not wait for',
        (sim) => sim.actor('late', () => sim.advance(90).then(wrong)),
      ],
    ])('%s', async (_, start) => {
      await expect(simulate(async (sim) => void (await start(sim)), { failOn: [] })).rejects.toThrow('"never"');
    });

    test('but not one that a wait tries again, or that the scenario catches', () =>
      simulate(async () => {
        setTimeout(() => document.body.append('here'), 200);
        await waitFor(async () => expect(document.body.textContent).toBe('here'));
        expect(wrong).toThrow('never');
      }));
  });
});

test('an actor that goes on for ever is no failure, and the result says where it was left', async () => {
  const { ok, notice } = await check((sim) =>
    sim.actor('ticker', async () => {
      for (;;) await sim.advance(7000);
    }),
  );
  expect([ok, notice]).toEqual([true, expect.stringContaining('The actor ticker was still going')]);
});

describe('converge sees into', () => {
  class Secret {
    #value;
    constructor(value) {
      this.#value = value;
    }
    get value() {
      return this.#value;
    }
  }
  const converging = (wrap) => async (sim) => {
    let last = 0;
    for (const id of [1, 2])
      sim
        .service('load', () => id)()
        .then((value) => (last = value));
    await sim.converge(() => wrap(last));
  };

  test.each([
    ['a promise', (value) => Promise.resolve(value)],
    ['a URL', (value) => new URL(`https://example.test/${value}`)],
    ['a class with private fields', (value) => ({ inner: new Secret(value) })],
    ['a pattern', (value) => new RegExp(value)],
    ['a long error', (value) => new Error('x'.repeat(300) + value)],
    [
      'a deep list',
      (value) =>
        Array(30)
          .fill(0)
          .reduce((inner) => [inner], value),
    ],
  ])('%s', async (_, wrap) => {
    const { failure } = await check(converging(wrap));
    expect(failure.error.message).toContain('the value is not the same as in the first schedule');
  });

  test.each([
    ['WeakMap', () => new WeakMap()],
    ['Function', (value) => () => value],
    ['Promise', (value) => ({ count: Promise.resolve(value) })],
  ])('or refuses a %s, which shows nothing', (name, wrap) =>
    expect(check(converging(wrap))).rejects.toThrow(`sim.converge cannot see into a ${name}`),
  );

  test('and its script fails as it did', async () => {
    const { failure } = await check(converging((value) => value));
    expect(failure.script).toMatch(/await sim\.converge\(.*, 2\);$/s);
    await expect(simulate((sim) => sim.converge(() => [1], [2]))).rejects.toThrow('First schedule: [2]');
    await simulate((sim) => sim.converge(() => new Set([2]), [2]));
  });
});

describe('a reply that the server changes on its way', () => {
  const scenario = (send) => async (sim) => {
    const list = ['old'];
    sim.service('list', () => send(list))();
    await sim.run('add', () => list.push('new'));
    await sim.settle();
  };

  test('is named, with the remedy', async () =>
    expect((await check(scenario((list) => list))).notice).toMatch(/reply of list changed on its way.*Return a copy/));

  test('is not, if it is a copy', async () =>
    expect((await check(scenario((list) => [...list]))).notice).toBeUndefined());
});

test('a pass that is not exhausted says how far it got', async () => {
  const { notice } = await check(
    replies(4, () => {}),
    { maxRuns: 5 },
  );
  expect(notice).toContain('No failure in 5 schedules, but more are left');
  expect((await check(replies(2, () => {}))).notice).toBeUndefined();
});

test('expect.assertions counts those of one run', async () => {
  expect.assertions(2);
  expect((await check(replies(3, (order) => expect(order).toHaveLength(3)))).runs).toBe(6);
});
