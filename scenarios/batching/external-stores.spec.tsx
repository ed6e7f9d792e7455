import { Component, useEffect, useState, useSyncExternalStore } from 'react';
import { unstable_batchedUpdates } from 'react-dom';
import { type Sim, screen, simulate, target } from 'react-interleave';
import { testWith } from '../support';

class Store<Value> {
  private readonly listeners = new Set<(value: Value) => void>();

  constructor(private value: Value) {}

  get = () => this.value;

  set(value: Value) {
    this.value = value;
    for (const listener of this.listeners) listener(value);
  }

  subscribe = (listener: (value: Value) => void) => {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  };
}

// A store changes at once, while the setState of its subscriber is batched or not like any other.
test('store-writes-by-source: after a reply a legacy root renders each write, unless they are wrapped in a batch', () =>
  simulate(async (sim) => {
    const crates = new Store(0);

    function unloadThree() {
      for (let i = 0; i < 3; i++) {
        crates.set(crates.get() + 1);
        sim.log('stored', crates.get());
      }
    }

    class Dock extends Component<object, { crates: number }> {
      override state = { crates: crates.get() };

      override componentDidMount() {
        crates.subscribe((count) => this.setState({ crates: count }));
        sim.request('lorry').then(unloadThree);
        sim.request('ship').then(() => {
          unstable_batchedUpdates(unloadThree);
          sim.log('batch returned');
        });
      }

      override render() {
        sim.log('render', this.state.crates);
        return (
          <div>
            <button type="button" onClick={unloadThree}>
              Unload
            </button>
            <output>{this.state.crates}</output>
          </div>
        );
      }
    }
    await sim.render(<Dock />);

    await sim.click(screen.getByRole('button', { name: 'Unload' }));
    expect(sim.logs).toEqual(['render 0', 'stored 1', 'stored 2', 'stored 3', 'render 3']);

    await sim.resolve('lorry');
    expect(sim.logs.slice(5)).toEqual(
      target.concurrent
        ? ['stored 4', 'stored 5', 'stored 6', 'render 6']
        : ['render 4', 'stored 4', 'render 5', 'stored 5', 'render 6', 'stored 6'],
    );

    await sim.resolve('ship');
    expect(sim.logs.slice(-5)).toEqual(
      target.concurrent
        ? ['stored 7', 'stored 8', 'stored 9', 'batch returned', 'render 9']
        : ['stored 7', 'stored 8', 'stored 9', 'render 9', 'batch returned'],
    );

    expect(screen.getByRole('status').textContent).toBe('9');
    expect(sim.renders(Dock)).toBe(target.concurrent ? 4 : 6);
    expect(sim.warnings).toEqual([]);
  }));

/** What a store's hook did before React 18 had one for the purpose. */
function useSubscription<Value>(subscribe: Store<Value>['subscribe'], get: () => Value): Value {
  const [value, setValue] = useState(get);
  useEffect(() => subscribe(setValue), [subscribe]);
  return value;
}

const useStore = target.major >= 18 ? useSyncExternalStore : useSubscription;

// What a hook returns is a constant of that render, and the handler keeps it after React has rendered again.
testWith.hooks('store-hook-lags: a store hook value stays old in the handler that wrote it, even after await', () =>
  simulate(async (sim) => {
    const sortOrder = new Store('name');

    function Catalogue() {
      const order = useStore(sortOrder.subscribe, sortOrder.get);
      async function sortBy(field: string) {
        sortOrder.set(field);
        sim.log(`hook has ${order}, store has ${sortOrder.get()}`);
        await Promise.resolve();
        sim.log(`hook has ${order}, page has ${screen.getByRole('status').textContent}`);
      }
      return (
        <div>
          <button type="button" onClick={() => sortBy('price')}>
            Sort by price
          </button>
          <button type="button" onClick={() => sortBy('name')}>
            Sort by name
          </button>
          <output>{order}</output>
        </div>
      );
    }
    await sim.render(<Catalogue />);

    await sim.click(screen.getByRole('button', { name: 'Sort by price' }));
    expect(sim.logs).toEqual(['hook has name, store has price', 'hook has name, page has price']);

    await sim.click(screen.getByRole('button', { name: 'Sort by name' }));
    expect(sim.logs.slice(2)).toEqual(['hook has price, store has name', 'hook has price, page has name']);

    expect(screen.getByRole('status').textContent).toBe('name');
    expect(sim.renders(Catalogue)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }),
);

/** Its buttons arm it through an emitter, and their clicks then bubble to `shoot`. */
class Shutter extends Component<{ log: Sim['log'] }, { armed: boolean }> {
  override state = { armed: false };
  emitter = new Store(false);
  arm = () => this.emitter.set(true);

  override componentDidMount() {
    this.emitter.subscribe((armed) => this.setState({ armed }));
  }

  shoot = () => {
    this.props.log('this.state has', this.state.armed);
    this.setState(({ armed }) => {
      this.props.log('updater has', armed);
      return null;
    });
  };

  override render() {
    return (
      <div onClick={this.shoot}>
        <button type="button" onClick={this.arm}>
          Arm on click
        </button>
        <button type="button" onMouseDown={this.arm}>
          Arm on press
        </button>
      </div>
    );
  }
}

// The emitter calls its subscriber inside the React handler, so that setState joins the click's batch.
test('emitter-sets-flag-before-click/same-event: a flag emitted in the same click is not yet in this.state', () =>
  simulate(async (sim) => {
    await sim.render(<Shutter log={sim.log} />);
    await sim.click(screen.getByRole('button', { name: 'Arm on click' }));

    expect(sim.logs).toEqual(['this.state has false', 'updater has true']);
    expect(sim.state(Shutter)).toEqual({ armed: true });
    expect(sim.renders(Shutter)).toBe(2);
    expect(sim.warnings).toEqual([]);
  }));

// mousedown is an event of its own, whose batch is committed before the click begins.
test('emitter-sets-flag-before-click/earlier-event: a flag emitted on mousedown is in this.state by the click', () =>
  simulate(async (sim) => {
    await sim.render(<Shutter log={sim.log} />);
    await sim.click(screen.getByRole('button', { name: 'Arm on press' }));

    expect(sim.logs).toEqual(['this.state has true', 'updater has true']);
    expect(sim.state(Shutter)).toEqual({ armed: true });
    // React 15 renders even for an updater that returns null.
    expect(sim.renders(Shutter)).toBe(target.major === 15 ? 3 : 2);
    expect(sim.warnings).toEqual([]);
  }));
