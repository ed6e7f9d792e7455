import { useEffect, useReducer, useRef, useState } from 'react';
import { type Sim, screen, simulate } from 'react-interleave';
import { testWith } from '../support';

type Order = { cups: number; extras: string[]; lid?: boolean };

const sameContents = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

/** Keeps returning the same object for as long as the contents of `value` stay the same. */
function useDeepStable<T>(value: T): T {
  const stable = useRef(value);
  if (!sameContents(stable.current, value)) stable.current = value;
  return stable.current;
}

/** Depends on one object in eight ways, and logs the name of each effect that runs. */
function OrderForm({ log }: { log: Sim['log'] }) {
  const [order, setOrder] = useState<Order>({ cups: 1, extras: ['milk'] });
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  const previous = useRef<Order | null>(null);

  useEffect(() => log('object'), [order]);
  useEffect(() => log('field'), [order.cups]);
  useEffect(() => log('length'), [order.extras.length]);
  useEffect(() => log('values'), Object.values(order));
  useEffect(() => log('wrapped values'), [Object.values(order)]);
  useEffect(() => log('json'), [JSON.stringify(order)]);
  useEffect(() => log('deep'), [useDeepStable(order)]);
  useEffect(() => {
    if (!sameContents(previous.current, order)) log('previous');
    previous.current = order;
  });

  function addCupInPlace() {
    order.cups++;
    redraw();
  }

  return (
    <div>
      <output>
        {order.cups} with {order.extras.join()}
        {order.lid && ' and a lid'}
      </output>
      <button type="button" onClick={() => redraw()}>
        Redraw
      </button>
      <button type="button" onClick={() => setOrder({ ...order })}>
        Same again
      </button>
      <button type="button" onClick={() => setOrder({ ...order, extras: ['honey'] })}>
        Honey instead
      </button>
      <button type="button" onClick={addCupInPlace}>
        Add a cup
      </button>
      <button type="button" onClick={() => setOrder({ ...order, lid: true })}>
        Add a lid
      </button>
    </div>
  );
}

/** Mounts the form, clicks one button, and returns the names of the effects that ran again. */
async function effectsRerunBy(sim: Sim, button: string): Promise<string[]> {
  await sim.render(<OrderForm log={sim.log} />);
  expect(sim.logs).toEqual(['object', 'field', 'length', 'values', 'wrapped values', 'json', 'deep', 'previous']);
  await sim.click(screen.getByRole('button', { name: button }));
  return sim.logs.slice(8);
}

// `[Object.values(order)]` holds one dependency, an array that each render builds anew.
testWith.hooks('object-dependencies/render: a render alone reruns only the effect that depends on a fresh array', () =>
  simulate(async (sim) => {
    expect(await effectsRerunBy(sim, 'Redraw')).toEqual(['wrapped values']);
    expect(screen.getByRole('status').textContent).toBe('1 with milk');
    expect(sim.renders(OrderForm)).toBe(2);
    expect(sim.warnings).toEqual([]);
  }),
);

// React compares objects by identity and never looks inside them.
testWith.hooks('object-dependencies/copy: an equal copy reruns the effect that depends on the whole object', () =>
  simulate(async (sim) => {
    expect(await effectsRerunBy(sim, 'Same again')).toEqual(['object', 'wrapped values']);
    expect(screen.getByRole('status').textContent).toBe('1 with milk');
    expect(sim.renders(OrderForm)).toBe(2);
    expect(sim.warnings).toEqual([]);
  }),
);

// An effect hears only of what it lists, and one extra swapped for another leaves the length as it was.
testWith.hooks('object-dependencies/change: a replaced item gets past a dependency on the length', () =>
  simulate(async (sim) => {
    expect(await effectsRerunBy(sim, 'Honey instead')).toEqual([
      'object',
      'values',
      'wrapped values',
      'json',
      'deep',
      'previous',
    ]);
    expect(screen.getByRole('status').textContent).toBe('1 with honey');
    expect(sim.renders(OrderForm)).toBe(2);
    expect(sim.warnings).toEqual([]);
  }),
);

// The "old" object that React or a ref remembers is the mutated one, so only primitives taken from it can differ.
testWith.hooks('object-dependencies/mutation: a mutation gets past identity and past deep comparison', () =>
  simulate(async (sim) => {
    expect(await effectsRerunBy(sim, 'Add a cup')).toEqual(['field', 'values', 'wrapped values', 'json']);
    expect(screen.getByRole('status').textContent).toBe('2 with milk');
    expect(sim.renders(OrderForm)).toBe(2);
    expect(sim.warnings).toEqual([]);
  }),
);

// When a dependency array grows, React compares only the positions that the old and the new array share.
testWith.hooks('object-dependencies/new-key: a new key gets past Object.values, and React warns', () =>
  simulate(async (sim) => {
    expect(await effectsRerunBy(sim, 'Add a lid')).toEqual(['object', 'wrapped values', 'json', 'deep', 'previous']);
    expect(screen.getByRole('status').textContent).toBe('1 with milk and a lid');
    expect(sim.renders(OrderForm)).toBe(2);
    expect(sim.warnings).toEqual([expect.stringContaining('passed to useEffect changed size between renders')]);
  }),
);
