import * as React from 'react';
import { check, screen, simulate, target } from 'react-interleave';
import { from } from '../../support';

test('an actor runs beside the scenario, on its own time', () =>
  simulate(async (sim) => {
    sim.actor('socket', async () => {
      await sim.advance(100);
      await sim.run('push', () => sim.log('first', sim.now));
      await sim.until(() => sim.logs.includes('ready'));
      await sim.advance(500);
      await sim.run('push', () => sim.log('second'));
    });
    await sim.advance(150);
    await sim.run('get ready', () => sim.log('ready'));
    await sim.settle();
    expect(sim.logs).toEqual(['first 101', 'ready', 'second']);
    expect(sim.trace.moves.map(({ label }) => label)).toContain('socket: push');
  }));

test("two scripts of two steps interleave in six ways, and an actor's failure fails the run", async () => {
  const seen = [];
  const result = await check(async (sim) => {
    const steps = async (...names) => {
      for (const name of names) await sim.run(name, () => sim.log(name));
    };
    sim.actor('other', () => steps('x', 'y'));
    await steps('a', 'b');
    await sim.settle();
    seen.push(sim.logs.join(''));
  });
  expect([result.runs, seen.sort()]).toEqual([6, ['abxy', 'axby', 'axyb', 'xaby', 'xayb', 'xyab']]);
  const misuse = (sim) => sim.actor('other', () => sim.settle()) ?? sim.settle();
  await expect(simulate(misuse)).rejects.toThrow('The actor other cannot call sim.settle');
});

from(16, () => {
  test('an input gets in between a commit and its passive effects', async () => {
    function Shortcut({ load, onSave }) {
      const [draft, setDraft] = React.useState('');
      React.useEffect(() => void load().then(setDraft), []);
      React.useEffect(() => {
        const save = () => onSave(draft, document.body.textContent);
        window.addEventListener('save', save);
        return () => window.removeEventListener('save', save);
      }, [draft]);
      return draft;
    }
    const scenario = async (sim) => {
      await sim.render(
        <Shortcut load={sim.service('load', () => 'text')} onSave={(saved, shown) => expect(saved).toBe(shown)} />,
      );
      await sim.dispatch(window, 'save');
    };
    expect((await check(scenario)).failure.report).toMatch(/save on window came before React's next task/);
    expect(await check(scenario, { vary: ['replies', 'timers'] })).toMatchObject({ ok: true, runs: 2 });
  });

  test('two replies can share a render on a concurrent root', async () => {
    const counts = new Set();
    function Sum({ load }) {
      const [sum, add] = React.useReducer((a, b) => a + b, 0);
      React.useLayoutEffect(() => void [load().then(add), load().then(add)], []);
      return sum;
    }
    await check(async (sim) => {
      await sim.render(<Sum load={sim.service('load', () => 1)} />);
      await sim.settle();
      counts.add(sim.commits(Sum));
    });
    expect([...counts].sort()).toEqual(target.concurrent ? [2, 3] : [3]);
  });
});

if (target.concurrent) {
  describe.each(['an input', 'an actor', 'a reply', 'a timer'])('a store write by %s during a transition', (writer) => {
    const tearing = (useStore) => async (sim) => {
      const listeners = new Set();
      let value = 0;
      const store = {
        get: () => value,
        subscribe: (listener) => listeners.add(listener) && (() => listeners.delete(listener)),
      };
      const write = () => {
        value++;
        for (const listener of listeners) listener();
      };
      const load = sim.service('load', () => {});
      const Cell = () => <li>{useStore(store)}</li>;
      function Board() {
        const [shown, setShown] = React.useState(false);
        const show = () => {
          React.startTransition(() => setShown(true));
          if (writer === 'a reply') load().then(write);
          if (writer === 'a timer') setTimeout(write, 10);
        };
        return <ul onClick={show}>{shown && [1, 2, 3].map((key) => <Cell key={key} />)}</ul>;
      }
      await sim.render(<Board />);
      sim.always(() =>
        expect(new Set(screen.queryAllByRole('listitem').map((cell) => cell.textContent)).size).toBeLessThan(2),
      );
      if (writer === 'an actor') sim.actor('socket', () => sim.run('write', write));
      await sim.click(screen.getByRole('list'));
      if (writer === 'an input') await sim.run('write', write);
      await sim.settle();
    };
    const handMade = (store) => {
      const [, refresh] = React.useReducer((n) => n + 1, 0);
      React.useEffect(() => store.subscribe(refresh), []);
      return store.get();
    };

    test('tears a hand-made store', async () => {
      const { failure } = await check(tearing(handMade));
      expect(failure.report).toContain('React paused in the middle of a render');
      expect((await check(tearing(handMade), { vary: ['replies', 'timers', 'react'] })).ok).toBe(true);
    });

    test('does not tear with useSyncExternalStore', async () => {
      const result = await check(tearing((store) => React.useSyncExternalStore(store.subscribe, store.get)));
      expect(result).toMatchObject({ ok: true, exhausted: true });
    });
  });
}
