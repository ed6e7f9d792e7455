import { useEffect, useLayoutEffect, useRef, useState } from 'react';
import { screen, simulate, target } from 'react-interleave';
import { testWith } from '../support';

// Layout effects are part of the commit; passive ones are scheduled, unless a concurrent root is committing a click.
testWith.hooks('passive-effect-after-timer: when a passive effect runs depends on what set the state', () =>
  simulate(async (sim) => {
    function Kettle() {
      const [phase, setPhase] = useState('cold');
      useLayoutEffect(() => {
        sim.log('layout');
        Promise.resolve().then(() => sim.log('microtask'));
      }, [phase]);
      useEffect(() => sim.log('passive'), [phase]);
      function boil() {
        setPhase('heating');
        setTimeout(() => {
          setPhase('boiled');
          sim.log('timer done');
        }, 600);
      }
      return (
        <div>
          <output>{phase}</output>
          <button type="button" onClick={boil}>
            Boil
          </button>
        </div>
      );
    }
    const passiveInLaterTask = ['layout', 'microtask', 'passive'];
    const passiveInSameTask = ['layout', 'passive', 'microtask'];

    await sim.render(<Kettle />);
    // React 18 goes on to the passive effects if its time slice has room, so a browser shows both orders on mount.
    expect(target.name === '18' ? [passiveInLaterTask, passiveInSameTask] : [passiveInLaterTask]).toContainEqual(
      sim.logs,
    );

    await sim.click(screen.getByRole('button', { name: 'Boil' }));
    expect(sim.logs.slice(3)).toEqual(target.concurrent ? passiveInSameTask : passiveInLaterTask);

    await sim.advance(600);
    if (target.concurrent) {
      expect(sim.logs.slice(6)).toEqual([
        'timer done',
        ...(target.major === 18 ? passiveInSameTask : passiveInLaterTask),
      ]);
    } else {
      expect(sim.logs.slice(6)).toEqual(['layout', 'timer done', 'microtask', 'passive']);
    }
    expect(screen.getByRole('status').textContent).toBe('boiled');
    expect(sim.renders(Kettle)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }),
);

// React 16 runs every cleanup while it removes the component; later versions run passive ones after refs are cleared.
testWith.hooks('cleanup-timing-on-unmount: from React 17, the cleanup of a passive effect finds its ref empty', () =>
  simulate(async (sim) => {
    function Panel() {
      const panel = useRef<HTMLElement>(null);
      useEffect(() => () => sim.log('passive cleanup sees', panel.current?.tagName ?? 'null'), []);
      useLayoutEffect(() => () => sim.log('layout cleanup sees', panel.current?.tagName ?? 'null'), []);
      return <aside ref={panel}>Details</aside>;
    }
    function Drawer() {
      const [open, setOpen] = useState(true);
      return (
        <div>
          <button type="button" onClick={() => setOpen(false)}>
            Close
          </button>
          {open && <Panel />}
        </div>
      );
    }

    await sim.render(<Drawer />);
    await sim.click(screen.getByRole('button', { name: 'Close' }));
    expect(sim.logs).toEqual(
      target.major >= 17
        ? ['layout cleanup sees ASIDE', 'passive cleanup sees null']
        : ['passive cleanup sees ASIDE', 'layout cleanup sees ASIDE'],
    );
    expect(screen.queryByText('Details')).toBeNull();
    expect(sim.renders(Panel)).toBe(1);
    expect(sim.warnings).toEqual([]);
  }),
);

// StrictMode repeats work in development to expose impure renders and missing cleanups.
testWith.hooks('strict-mode-doubles: StrictMode renders twice and, on a concurrent root, mounts effects twice', () =>
  simulate(async (sim) => {
    function Likes() {
      const [likes, setLikes] = useState(0);
      useEffect(() => {
        sim.log('subscribe');
        return () => sim.log('unsubscribe');
      }, []);
      return (
        <div>
          <output>{likes}</output>
          <button type="button" onClick={() => setLikes(likes + 1)}>
            Like
          </button>
        </div>
      );
    }

    await sim.render(<Likes />, { strict: true });
    expect(sim.renders(Likes)).toBe(2);

    await sim.click(screen.getByRole('button', { name: 'Like' }));
    expect(sim.logs).toEqual(target.concurrent ? ['subscribe', 'unsubscribe', 'subscribe'] : ['subscribe']);
    expect(screen.getByRole('status').textContent).toBe('1');
    expect(sim.renders(Likes)).toBe(4);
    expect(sim.commits(Likes)).toBe(2);
    expect(sim.warnings).toEqual([]);
  }),
);
