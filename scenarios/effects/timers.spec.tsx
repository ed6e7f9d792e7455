import { type ChangeEvent, type ReactNode, useEffect, useRef, useState } from 'react';
import { screen, simulate, target } from 'react-interleave';
import { testWith } from '../support';

// The timer adds to the total that its render saw, which was 0, while an updater is handed the latest total.
testWith.hooks("slow-timer-overwrites-click: a slow timer's value wipes out a click, and its updater does not", () =>
  simulate(async (sim) => {
    function Purse() {
      const [byValue, setByValue] = useState(0);
      const [byUpdater, setByUpdater] = useState(0);
      function add(coins: number) {
        setByValue(byValue + coins);
        setByUpdater((total) => total + coins);
      }
      return (
        <div>
          <output>
            value {byValue}, updater {byUpdater}
          </output>
          <button type="button" onClick={() => setTimeout(() => add(1), 1200)}>
            Add 1 later
          </button>
          <button type="button" onClick={() => add(10)}>
            Add 10 now
          </button>
        </div>
      );
    }

    await sim.render(<Purse />);
    await sim.click(screen.getByRole('button', { name: 'Add 1 later' }));
    await sim.click(screen.getByRole('button', { name: 'Add 10 now' }));
    expect(screen.getByRole('status').textContent).toBe('value 10, updater 10');

    await sim.advance(1200);
    expect(screen.getByRole('status').textContent).toBe('value 1, updater 11');
    expect(sim.renders(Purse)).toBe(target.concurrent ? 3 : 4);
    expect(sim.warnings).toEqual([]);
  }),
);

// The interval closes over the first render, so every tick sets 0 + 1.
testWith.hooks('interval-sticks-at-one/value: an interval that sets a value never counts past one', () =>
  simulate(async (sim) => {
    function Metronome() {
      const [beats, setBeats] = useState(0);
      useEffect(() => {
        const interval = setInterval(() => setBeats(beats + 1), 700);
        return () => clearInterval(interval);
      }, []);
      return <output>{beats}</output>;
    }

    await sim.render(<Metronome />);
    await sim.advance(3 * 700);
    expect(screen.getByRole('status').textContent).toBe('1');
    // The second tick costs a render that React throws away, and the third costs none.
    expect(sim.renders(Metronome)).toBe(3);
    expect(sim.commits(Metronome)).toBe(2);
    expect(sim.warnings).toEqual([]);
  }),
);

// An updater reads nothing from the closure, so the interval need not be restarted to stay current.
testWith.hooks('interval-sticks-at-one/updater: an interval that passes an updater counts every tick', () =>
  simulate(async (sim) => {
    function Metronome() {
      const [beats, setBeats] = useState(0);
      useEffect(() => {
        const interval = setInterval(() => setBeats((latest) => latest + 1), 700);
        return () => clearInterval(interval);
      }, []);
      return <output>{beats}</output>;
    }

    await sim.render(<Metronome />);
    await sim.advance(3 * 700);
    expect(screen.getByRole('status').textContent).toBe('3');
    expect(sim.renders(Metronome)).toBe(4);
    expect(sim.warnings).toEqual([]);
  }),
);

function Dismissible({ children }: { children: ReactNode }) {
  const [shown, setShown] = useState(true);
  return (
    <div>
      <button type="button" onClick={() => setShown(false)}>
        Dismiss
      </button>
      {shown && children}
    </div>
  );
}

// React knows nothing of the timers that an effect starts, and ignores updates to a component that is gone.
testWith.hooks('interval-outlives-component/leak: an interval with no cleanup fires after the unmount', () =>
  simulate(async (sim) => {
    function LeakyBeacon() {
      const [flashes, setFlashes] = useState(0);
      useEffect(() => {
        setInterval(() => {
          sim.log('flash');
          setFlashes((count) => count + 1);
        }, 1200);
      }, []);
      return <output>{flashes}</output>;
    }

    await sim.render(
      <Dismissible>
        <LeakyBeacon />
      </Dismissible>,
    );
    await sim.click(screen.getByRole('button', { name: 'Dismiss' }));
    await sim.advance(1200);
    expect(sim.logs).toEqual(['flash']);
    expect(screen.queryByRole('status')).toBeNull();
    expect(sim.renders(LeakyBeacon)).toBe(1);
    // React 18 dropped the warning, though the leak remains.
    expect(sim.warnings).toEqual(
      target.major < 18
        ? [expect.stringContaining("Can't perform a React state update on an unmounted component")]
        : [],
    );
  }),
);

// React calls the function that an effect returned when it removes the component.
testWith.hooks('interval-outlives-component/cleanup: an interval that the cleanup clears ends with the component', () =>
  simulate(async (sim) => {
    function TidyBeacon() {
      const [flashes, setFlashes] = useState(0);
      useEffect(() => {
        const interval = setInterval(() => {
          sim.log('flash');
          setFlashes((count) => count + 1);
        }, 1200);
        return () => clearInterval(interval);
      }, []);
      return <output>{flashes}</output>;
    }

    await sim.render(
      <Dismissible>
        <TidyBeacon />
      </Dismissible>,
    );
    await sim.click(screen.getByRole('button', { name: 'Dismiss' }));
    await sim.advance(1200);
    expect(sim.logs).toEqual([]);
    expect(screen.queryByRole('status')).toBeNull();
    expect(sim.renders(TidyBeacon)).toBe(1);
    expect(sim.warnings).toEqual([]);
  }),
);

// Each key renders, and each render has its own local variable, so there is never a timer in it to clear.
testWith.hooks('debounce-through-ref/local: a timer id in a local variable debounces nothing', () =>
  simulate(async (sim) => {
    function Dictionary() {
      const [word, setWord] = useState('');
      let timer: number | undefined;
      function change({ target: { value } }: ChangeEvent<HTMLInputElement>) {
        setWord(value);
        clearTimeout(timer);
        timer = window.setTimeout(() => sim.log('look up', value), 1200);
      }
      return <input aria-label="Word" value={word} onChange={change} />;
    }

    await sim.render(<Dictionary />);
    await sim.type(screen.getByRole('textbox', { name: 'Word' }), 'owl');
    await sim.settle();
    expect(sim.logs).toEqual(['look up o', 'look up ow', 'look up owl']);
    expect(sim.state(Dictionary)).toEqual(['owl']);
    expect(sim.renders(Dictionary)).toBe(4);
    expect(sim.warnings).toEqual([]);
  }),
);

// A ref is the same object in every render, so each key finds the timer of the key before it.
testWith.hooks('debounce-through-ref/ref: a timer id in a ref turns three keys into one call', () =>
  simulate(async (sim) => {
    function Dictionary() {
      const [word, setWord] = useState('');
      const timer = useRef<number | undefined>(undefined);
      function change({ target: { value } }: ChangeEvent<HTMLInputElement>) {
        setWord(value);
        clearTimeout(timer.current);
        timer.current = window.setTimeout(() => sim.log('look up', value), 1200);
      }
      return <input aria-label="Word" value={word} onChange={change} />;
    }

    await sim.render(<Dictionary />);
    await sim.type(screen.getByRole('textbox', { name: 'Word' }), 'owl');
    expect(sim.logs).toEqual([]);

    await sim.settle();
    expect(sim.logs).toEqual(['look up owl']);
    expect(sim.state(Dictionary)).toEqual(['owl']);
    expect(sim.renders(Dictionary)).toBe(4);
    expect(sim.warnings).toEqual([]);
  }),
);
