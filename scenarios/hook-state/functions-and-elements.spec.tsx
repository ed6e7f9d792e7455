import { useEffect, useRef, useState } from 'react';
import { screen, simulate } from 'react-interleave';
import { testWith } from '../support';

// React takes any function for an initialiser or an updater, and stores what it returns.
testWith.hooks('function-in-state: a function given to useState or its setter is called, unless it is wrapped', () =>
  simulate(async (sim) => {
    function ring() {
      sim.log('rang');
      return 'dong';
    }
    function Bell() {
      const [action, setAction] = useState<string | (() => string)>(ring);
      useEffect(() => sim.log('holds a', typeof action));
      return (
        <div>
          <button type="button" onClick={() => setAction(() => ring)}>
            Store wrapped
          </button>
          <button type="button" onClick={() => setAction(() => () => ring())}>
            Store a new function
          </button>
          <button type="button" onClick={() => setAction(ring)}>
            Store bare
          </button>
        </div>
      );
    }

    await sim.render(<Bell />);
    expect(sim.logs).toEqual(['rang', 'holds a string']);

    // The same function twice is no change, so only the first click commits.
    await sim.click(screen.getByRole('button', { name: 'Store wrapped' }));
    await sim.click(screen.getByRole('button', { name: 'Store wrapped' }));
    expect(sim.state(Bell)).toEqual([ring]);
    expect(sim.logs.slice(2)).toEqual(['holds a function']);

    await sim.click(screen.getByRole('button', { name: 'Store a new function' }));
    expect(sim.logs.slice(3)).toEqual(['holds a function']);

    await sim.click(screen.getByRole('button', { name: 'Store bare' }));
    expect(sim.logs.slice(4)).toEqual(['rang', 'holds a string']);
    expect(sim.state(Bell)).toEqual(['dong']);
    expect(sim.renders(Bell)).toBe(5);
    expect(sim.warnings).toEqual([]);
  }),
);

// React calls a function ref during the commit, with the element and later with null, and each call here sets state.
testWith.hooks('element-in-state/setter: a setter used as a ref renders again when the element comes or goes', () =>
  simulate(async (sim) => {
    function Easel() {
      const [shown, setShown] = useState(true);
      const [painting, setPainting] = useState<HTMLElement | null>();
      useEffect(() => sim.log('state holds', painting?.tagName ?? String(painting)), [painting]);
      return (
        <div>
          {shown && <figure ref={setPainting}>Sunflowers</figure>}
          <button type="button" onClick={() => setShown(false)}>
            Take down
          </button>
        </div>
      );
    }

    await sim.render(<Easel />);
    expect(sim.logs).toEqual(['state holds undefined', 'state holds FIGURE']);
    expect(sim.renders(Easel)).toBe(2);

    await sim.click(screen.getByRole('button', { name: 'Take down' }));
    expect(sim.logs.slice(2)).toEqual(['state holds null']);
    expect(sim.state(Easel)).toEqual([false, null]);
    expect(sim.renders(Easel)).toBe(4);
    expect(sim.warnings).toEqual([]);
  }),
);

// React fills a ref object after the render that could have shown it, and writing to a ref asks for no other.
testWith.hooks('element-in-state/ref-object: a ref object gets the element without a render', () =>
  simulate(async (sim) => {
    function Frame() {
      const frame = useRef<HTMLOutputElement>(null);
      return <output ref={frame}>ref holds {frame.current?.tagName ?? 'nothing'}</output>;
    }

    await sim.render(<Frame />);
    expect(screen.getByRole('status').textContent).toBe('ref holds nothing');
    expect(sim.renders(Frame)).toBe(1);
    expect(sim.warnings).toEqual([]);
  }),
);
