import { Component } from 'react';
import { type Sim, screen, simulate, target } from 'react-interleave';
import { loadPackages } from 'react-interleave/packages';
import type * as ReactRedux from 'react-redux';
import type * as Redux from 'redux';
import { testIf } from '../support';

// The newest react-redux for each root: 6 needs React 16.4, and 9 leaves all batching to a concurrent root.
const load = loadPackages(
  target.concurrent
    ? { 'react-redux': '9.2.0', redux: '5.0.1' }
    : { 'react-redux': target.major === 15 ? '5.1.2' : '8.1.3', redux: '4.2.1' },
);
const { Provider, batch, connect } = load<typeof ReactRedux>('react-redux');
const { legacy_createStore: createStore } = load<typeof Redux>('redux');

interface Props {
  items: number;
  dispatch: Redux.Dispatch;
  onClick(basket: Basket): void;
}

class Basket extends Component<Props> {
  add() {
    this.props.dispatch({ type: 'add' });
  }

  override render() {
    return (
      <button type="button" onClick={() => this.props.onClick(this)}>
        {this.props.items}
      </button>
    );
  }
}

const newStore = () => createStore((items: number = 0, { type }: Redux.Action) => items + Number(type === 'add'));

async function clickBasket(sim: Sim, store: Redux.Store<number>, onClick: Props['onClick']): Promise<void> {
  const Connected = connect((items: number) => ({ items }))(Basket);
  await sim.render(
    <Provider store={store}>
      <Connected onClick={onClick} />
    </Provider>,
  );
  // react-redux 8 subscribes in a passive effect, for which React 16.8 waits a frame.
  await sim.settle();
  await sim.click(screen.getByRole('button'));
}

/** How often the basket renders for three dispatches after a reply, made inside `group`. */
async function rendersAfterReply(sim: Sim, group: (dispatches: () => void) => void): Promise<number> {
  const checkStock = sim.service('stock', () => true);
  await clickBasket(sim, newStore(), async (basket) => {
    await checkStock();
    group(() => {
      basket.add();
      basket.add();
      basket.add();
    });
  });
  const before = sim.renders(Basket);
  await sim.resolve('stock');
  expect(screen.getByRole('button').textContent).toBe('3');
  return sim.renders(Basket) - before;
}

// The store changes at once, but new props need a render, and React holds that until the handler has returned.
test('redux-props-after-dispatch: props are old right after a dispatch, and the store is not', () =>
  simulate(async (sim) => {
    const store = newStore();
    await clickBasket(sim, store, (basket) => {
      basket.add();
      sim.log(`props ${basket.props.items}, store ${store.getState()}`);
    });
    expect(sim.logs).toEqual(['props 0, store 1']);
    expect(screen.getByRole('button').textContent).toBe('1');
  }));

test('redux-dispatches/plain: three dispatches after a reply render three times on a legacy root, else once', () =>
  simulate(async (sim) => {
    expect(await rendersAfterReply(sim, (dispatches) => dispatches())).toBe(target.concurrent ? 1 : 3);
  }));

testIf(target.major > 15, 'react-redux 7, and so hooks')('redux-dispatches/batch: inside batch they render once', () =>
  simulate(async (sim) => {
    expect(await rendersAfterReply(sim, batch)).toBe(1);
  }),
);
