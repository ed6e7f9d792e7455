import { Component, useEffect, useLayoutEffect, useState } from 'react';
import { unstable_batchedUpdates } from 'react-dom';
import { screen, simulate, target } from 'react-interleave';
import { testWith } from '../support';

// A legacy root batches only while React is on the stack, whereas a concurrent root always batches.
testWith.hooks('two-setters-by-origin: two setters commit together, except in a timer on a legacy root', () =>
  simulate(async (sim) => {
    function Cursor() {
      const [x, setX] = useState(0);
      const [y, setY] = useState(0);
      function move() {
        setX(x + 1);
        setY(y + 1);
        sim.log(`reads ${x},${y}`);
      }
      useEffect(move, []);
      useLayoutEffect(() => sim.log(`commit ${x},${y}`));
      return (
        <div>
          <button type="button" onClick={move}>
            Move
          </button>
          <button type="button" onClick={async () => move()}>
            Move in an async handler
          </button>
          <button type="button" onClick={() => setTimeout(move)}>
            Move in a timer
          </button>
          <button type="button" onClick={() => setTimeout(() => unstable_batchedUpdates(move))}>
            Move in a batched timer
          </button>
        </div>
      );
    }

    await sim.render(<Cursor />);
    expect(sim.logs).toEqual(['commit 0,0', 'reads 0,0', 'commit 1,1']);

    await sim.click(screen.getByRole('button', { name: 'Move' }));
    expect(sim.logs.slice(3)).toEqual(['reads 1,1', 'commit 2,2']);

    // Up to its first await, an async function is still inside the handler.
    await sim.click(screen.getByRole('button', { name: 'Move in an async handler' }));
    expect(sim.logs.slice(5)).toEqual(['reads 2,2', 'commit 3,3']);

    await sim.click(screen.getByRole('button', { name: 'Move in a timer' }));
    expect(sim.logs.slice(7)).toEqual(
      target.concurrent ? ['reads 3,3', 'commit 4,4'] : ['commit 4,3', 'commit 4,4', 'reads 3,3'],
    );

    await sim.click(screen.getByRole('button', { name: 'Move in a batched timer' }));
    expect(sim.logs.slice(-2)).toEqual(['reads 4,4', 'commit 5,5']);
    expect(sim.state(Cursor)).toEqual([5, 5]);
    expect(sim.renders(Cursor)).toBe(target.concurrent ? 6 : 7);
    expect(sim.warnings).toEqual([]);
  }),
);

// A store is a plain variable, but props change only when React renders, which it puts off until a batch ends.
test('props-after-dispatch: a store changes at once, and the props that come from it lag behind', () =>
  simulate(async (sim) => {
    type Building = { floor: number; music: boolean };

    const listeners = new Set<() => void>();
    const store = {
      state: { floor: 0, music: false },
      dispatch(change: Partial<Building>) {
        store.state = { ...store.state, ...change };
        for (const listener of listeners) listener();
      },
    };
    // What must follow every change belongs in a subscriber, which never sees an old value.
    let savedFloor = store.state.floor;
    listeners.add(() => {
      if (savedFloor === store.state.floor) return;
      savedFloor = store.state.floor;
      sim.log('saved', savedFloor);
    });

    class Lift extends Component<Building> {
      climb = () => {
        store.dispatch({ floor: this.props.floor + 1 });
        sim.log(`store ${store.state.floor}, props ${this.props.floor}`);
        setTimeout(() => sim.log('props later', this.props.floor), 20);
      };
      override render() {
        return (
          <div>
            <output>{this.props.floor}</output>
            <button type="button" onClick={this.climb}>
              Up
            </button>
            <button type="button" onClick={() => setTimeout(this.climb)}>
              Up from a timer
            </button>
            <button type="button" onClick={() => store.dispatch({ music: true })}>
              Play music
            </button>
          </div>
        );
      }
    }
    class ConnectedLift extends Component<object, Building> {
      override state = store.state;
      follow = () => this.setState(store.state);
      override componentDidMount() {
        listeners.add(this.follow);
      }
      override componentWillUnmount() {
        listeners.delete(this.follow);
      }
      override render() {
        return <Lift {...this.state} />;
      }
    }

    await sim.render(<ConnectedLift />);
    await sim.click(screen.getByRole('button', { name: 'Up' }));
    await sim.advance(20);
    expect(sim.logs).toEqual(['saved 1', 'store 1, props 0', 'props later 1']);

    await sim.click(screen.getByRole('button', { name: 'Up from a timer' }));
    await sim.advance(20);
    expect(sim.logs.slice(3)).toEqual([
      'saved 2',
      target.concurrent ? 'store 2, props 1' : 'store 2, props 2',
      'props later 2',
    ]);

    await sim.click(screen.getByRole('button', { name: 'Play music' }));
    expect(sim.logs.slice(6)).toEqual([]);
    expect(sim.state(ConnectedLift)).toEqual({ floor: 2, music: true });
    expect(sim.renders(Lift)).toBe(4);
    expect(sim.warnings).toEqual([]);
  }));
