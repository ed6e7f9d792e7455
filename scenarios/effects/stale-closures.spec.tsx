import { Component, useEffect, useState } from 'react';
import { screen, simulate, target } from 'react-interleave';
import { testWith } from '../support';

/** Adds a `keydown` listener to the document, and returns the function that removes it. */
function onAnyKey(listener: () => void): () => void {
  document.addEventListener('keydown', listener);
  return () => document.removeEventListener('keydown', listener);
}

// An effect with no dependencies runs once, so its listener closes over the first render's `door` for good.
testWith.hooks('stale-listener/value: a listener added on mount puts the first state back', () =>
  simulate(async (sim) => {
    function Door() {
      const [door, setDoor] = useState({ open: false, knocks: 0 });
      useEffect(() => onAnyKey(() => setDoor({ ...door, knocks: door.knocks + 1 })), []);
      return (
        <button type="button" onClick={() => setDoor({ ...door, open: true })}>
          Open
        </button>
      );
    }

    await sim.render(<Door />);
    await sim.click(screen.getByRole('button', { name: 'Open' }));
    expect(sim.state(Door)).toEqual([{ open: true, knocks: 0 }]);

    await sim.keyboard('kk');
    expect(sim.state(Door)).toEqual([{ open: false, knocks: 1 }]);
    expect(sim.renders(Door)).toBe(4);
    expect(sim.warnings).toEqual([]);
  }),
);

// React hands an updater the latest state, however old the closure that queued it.
testWith.hooks('stale-listener/updater: the same listener stays current with an updater', () =>
  simulate(async (sim) => {
    function Door() {
      const [door, setDoor] = useState({ open: false, knocks: 0 });
      useEffect(() => onAnyKey(() => setDoor((latest) => ({ ...latest, knocks: latest.knocks + 1 }))), []);
      return (
        <button type="button" onClick={() => setDoor({ ...door, open: true })}>
          Open
        </button>
      );
    }

    await sim.render(<Door />);
    await sim.click(screen.getByRole('button', { name: 'Open' }));
    await sim.keyboard('kk');
    expect(sim.state(Door)).toEqual([{ open: true, knocks: 2 }]);
    expect(sim.renders(Door)).toBe(4);
    expect(sim.warnings).toEqual([]);
  }),
);

// A function's props are the arguments of one call, whereas React replaces `this.props` on a lasting instance.
testWith.hooks('stale-listener/props: a listener sees the first props in a function and the latest in a class', () =>
  simulate(async (sim) => {
    function FunctionPlate({ owner }: { owner: string }) {
      useEffect(() => onAnyKey(() => sim.log('function sees', owner)), []);
      return null;
    }
    class ClassPlate extends Component<{ owner: string }> {
      stopListening?: () => void;
      override componentDidMount() {
        this.stopListening = onAnyKey(() => sim.log('class sees', this.props.owner));
      }
      override componentWillUnmount() {
        this.stopListening?.();
      }
      override render() {
        return null;
      }
    }
    function House() {
      const [owner, setOwner] = useState('Ines');
      return (
        <div>
          <FunctionPlate owner={owner} />
          <ClassPlate owner={owner} />
          <button type="button" onClick={() => setOwner('Olu')}>
            Sell to Olu
          </button>
        </div>
      );
    }

    await sim.render(<House />);
    await sim.click(screen.getByRole('button', { name: 'Sell to Olu' }));
    await sim.keyboard('k');
    expect(sim.logs).toEqual(['class sees Olu', 'function sees Ines']);
    expect(sim.state(House)).toEqual(['Olu']);
    expect(sim.renders(FunctionPlate)).toBe(2);
    expect(sim.renders(ClassPlate)).toBe(2);
    expect(sim.warnings).toEqual([]);
  }),
);

// State is a constant of the render that made the callback, so no amount of waiting refreshes it.
testWith.hooks('stale-deferred-callbacks: a promise, a timer and a frame all see the state of their own render', () =>
  simulate(async (sim) => {
    function Laps() {
      const [byValue, setByValue] = useState(0);
      const [byUpdater, setByUpdater] = useState(0);
      function lap() {
        sim.log('sees', byValue);
        setByValue(byValue + 1);
        setByUpdater((laps) => laps + 1);
      }
      function lapTwice(defer: (callback: () => void) => void) {
        lap();
        defer(lap);
      }
      return (
        <div>
          <output>
            value {byValue}, updater {byUpdater}
          </output>
          <button type="button" onClick={() => lapTwice((again) => Promise.resolve().then(again))}>
            By promise
          </button>
          <button type="button" onClick={() => lapTwice(setTimeout)}>
            By timer
          </button>
          <button type="button" onClick={() => lapTwice(requestAnimationFrame)}>
            By frame
          </button>
        </div>
      );
    }

    await sim.render(<Laps />);
    await sim.click(screen.getByRole('button', { name: 'By promise' }));
    expect(screen.getByRole('status').textContent).toBe('value 1, updater 2');

    await sim.click(screen.getByRole('button', { name: 'By timer' }));
    expect(screen.getByRole('status').textContent).toBe('value 2, updater 4');

    await sim.click(screen.getByRole('button', { name: 'By frame' }));
    await sim.frame();
    expect(screen.getByRole('status').textContent).toBe('value 3, updater 6');
    expect(sim.logs).toEqual(['sees 0', 'sees 0', 'sees 1', 'sees 1', 'sees 2', 'sees 2']);
    // A legacy root renders for each of the two deferred setters.
    expect(sim.renders(Laps)).toBe(target.concurrent ? 7 : 10);
    expect(sim.warnings).toEqual([]);
  }),
);

// A setter asks for a new render and leaves the variables of this one alone; an effect belongs to the new one.
testWith.hooks('one-step-behind: a handler reads the previous choice after setting it, and an effect the new one', () =>
  simulate(async (sim) => {
    const fetchMiles = sim.service('miles', (trail: string) => (trail === 'north' ? 4 : 9));

    function Trails() {
      const [trail, setTrail] = useState('none');
      const [miles, setMiles] = useState(0);
      function choose(chosen: string) {
        setTrail(chosen);
        sim.log('handler has', trail);
      }
      useEffect(() => {
        if (trail !== 'none') fetchMiles(trail).then(setMiles);
        sim.log('effect has', trail, miles);
      }, [trail]);
      return (
        <div>
          <output>
            {trail}: {miles} miles
          </output>
          <button type="button" onClick={() => choose('north')}>
            North
          </button>
          <button type="button" onClick={() => choose('south')}>
            South
          </button>
        </div>
      );
    }

    await sim.render(<Trails />);
    await sim.click(screen.getByRole('button', { name: 'North' }));
    await sim.resolve('miles');
    expect(sim.logs).toEqual(['effect has none 0', 'handler has none', 'effect has north 0']);
    expect(screen.getByRole('status').textContent).toBe('north: 4 miles');

    await sim.click(screen.getByRole('button', { name: 'South' }));
    await sim.resolve('miles');
    expect(sim.logs.slice(3)).toEqual(['handler has north', 'effect has south 4']);
    expect(screen.getByRole('status').textContent).toBe('south: 9 miles');
    expect(sim.renders(Trails)).toBe(5);
    expect(sim.warnings).toEqual([]);
  }),
);
