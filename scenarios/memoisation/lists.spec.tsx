import { memo, useCallback, useState } from 'react';
import { type Sim, screen, simulate } from 'react-interleave';
import { testWith } from '../support';

// `sim.renders` adds up all the instances of a component, so the rows here log which of them rendered.

const PLANTS = ['fern', 'ivy'] as const;
type Plant = (typeof PLANTS)[number];

interface PotProps {
  plant: Plant;
  drops: number;
  onWater(plant: Plant): void;
  log: Sim['log'];
}

function Pot({ plant, drops, onWater, log }: PotProps) {
  log(plant, drops);
  return (
    <button type="button" onClick={() => onWater(plant)}>
      Water the {plant}
    </button>
  );
}

function useWatering() {
  const [drops, setDrops] = useState({ fern: 0, ivy: 0 });
  const water = useCallback((plant: Plant) => setDrops((old) => ({ ...old, [plant]: old[plant] + 1 })), []);
  return { drops, water };
}

// useCallback keeps the factory, and not the functions that the factory returns.
testWith.hooks('curried-handlers/factory: a memoised factory still makes new handlers, so every memo row renders', () =>
  simulate(async (sim) => {
    const MemoPot = memo(Pot);
    function Windowsill() {
      const { drops, water } = useWatering();
      const handlerFor = useCallback((plant: Plant) => () => water(plant), [water]);
      return PLANTS.map((plant) => (
        <MemoPot key={plant} plant={plant} drops={drops[plant]} onWater={handlerFor(plant)} log={sim.log} />
      ));
    }
    await sim.render(<Windowsill />);
    await sim.click(screen.getByRole('button', { name: 'Water the fern' }));

    expect(sim.state(Windowsill)).toEqual([{ fern: 1, ivy: 0 }]);
    expect(sim.logs).toEqual(['fern 0', 'ivy 0', 'fern 1', 'ivy 0']);
    expect(sim.renders(Pot)).toBe(4);
    expect(sim.warnings).toEqual([]);
  }),
);

// Each row names itself when it calls the handler, so one function serves them all.
testWith.hooks('curried-handlers/shared: with one shared handler only the changed row renders', () =>
  simulate(async (sim) => {
    const MemoPot = memo(Pot);
    function Windowsill() {
      const { drops, water } = useWatering();
      return PLANTS.map((plant) => (
        <MemoPot key={plant} plant={plant} drops={drops[plant]} onWater={water} log={sim.log} />
      ));
    }
    await sim.render(<Windowsill />);
    await sim.click(screen.getByRole('button', { name: 'Water the fern' }));

    expect(sim.state(Windowsill)).toEqual([{ fern: 1, ivy: 0 }]);
    expect(sim.logs).toEqual(['fern 0', 'ivy 0', 'fern 1']);
    expect(sim.renders(Pot)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }),
);

interface Item {
  name: string;
  packed?: boolean;
}

// An untouched item keeps its identity through `map` and `filter`, but the array that holds it does not.
testWith.hooks('memo-list-rows: only the changed row renders, but filtering in render defeats the memo list', () =>
  simulate(async (sim) => {
    const Row = memo(function Row({ item, onPack }: { item: Item; onPack(name: string): void }) {
      sim.log(item.name);
      return <li onClick={() => onPack(item.name)}>{item.packed ? `${item.name} (packed)` : item.name}</li>;
    });

    const List = memo(function List({ items, onPack }: { items: Item[]; onPack(name: string): void }) {
      return (
        <ul>
          {items.map((item) => (
            <Row key={item.name} item={item} onPack={onPack} />
          ))}
        </ul>
      );
    });

    function Trip() {
      const [items, setItems] = useState<Item[]>([{ name: 'tent' }, { name: 'map' }, { name: 'stove' }]);
      const [hidePacked, setHidePacked] = useState(false);
      const [nights, setNights] = useState(1);
      const pack = useCallback((name: string) => {
        setItems((old) => old.map((item) => (item.name === name ? { ...item, packed: true } : item)));
      }, []);
      // This memoises the function, where useMemo would have memoised its result.
      const visible = useCallback(
        () => (hidePacked ? items.filter((item) => !item.packed) : items),
        [items, hidePacked],
      );
      return (
        <div>
          <button type="button" onClick={() => setNights(nights + 1)}>
            Add a night
          </button>
          <button type="button" onClick={() => setItems((old) => old.slice(0, -1))}>
            Remove the last
          </button>
          <button type="button" onClick={() => setHidePacked(true)}>
            Hide packed
          </button>
          <List items={visible()} onPack={pack} />
        </div>
      );
    }
    await sim.render(<Trip />);
    const rows = () => screen.getAllByRole('listitem').map((row) => row.textContent);

    await sim.click(screen.getByRole('button', { name: 'Add a night' }));
    expect(sim.renders(List)).toBe(1);

    await sim.click(screen.getByText('tent'));
    await sim.click(screen.getByRole('button', { name: 'Remove the last' }));
    expect(rows()).toEqual(['tent (packed)', 'map']);
    expect(sim.renders(List)).toBe(3);

    await sim.click(screen.getByRole('button', { name: 'Hide packed' }));
    expect(sim.renders(List)).toBe(4);

    // With the filter on, the click that left the list alone at first renders it too.
    await sim.click(screen.getByRole('button', { name: 'Add a night' }));
    expect(sim.renders(List)).toBe(5);

    expect(rows()).toEqual(['map']);
    expect(sim.logs).toEqual(['tent', 'map', 'stove', 'tent']);
    expect(sim.renders(Row)).toBe(4);
    expect(sim.renders(Trip)).toBe(6);
    expect(sim.warnings).toEqual([]);
  }),
);

function useScore() {
  const [goals, setGoals] = useState(0);
  const [hasScored, setHasScored] = useState(false);
  const score = useCallback(() => {
    setGoals((latest) => latest + 1);
    setHasScored(true);
  }, []);
  return { goals, hasScored, score };
}

// A custom hook shares code and no state: each call takes further slots in the component that makes it.
testWith.hooks('hook-state-per-call: each call of a hook has its own state, and renders its own memo child', () =>
  simulate(async (sim) => {
    const Side = memo(function Side({ team, goals, hasScored, score }: { team: string } & ReturnType<typeof useScore>) {
      sim.log(team, goals);
      return (
        <button type="button" className={hasScored ? 'scored' : ''} onClick={score}>
          {team} goal
        </button>
      );
    });

    function Match() {
      const home = useScore();
      const away = useScore();
      return (
        <div>
          <Side team="Home" {...home} />
          <Side team="Away" {...away} />
        </div>
      );
    }
    await sim.render(<Match />);

    await sim.click(screen.getByRole('button', { name: 'Home goal' }));
    await sim.click(screen.getByRole('button', { name: 'Home goal' }));
    expect(sim.state(Match)).toEqual([2, true, 0, false]);

    await sim.click(screen.getByRole('button', { name: 'Away goal' }));
    expect(sim.state(Match)).toEqual([2, true, 1, true]);
    expect(sim.logs).toEqual(['Home 0', 'Away 0', 'Home 1', 'Home 2', 'Away 1']);
    expect(sim.renders(Match)).toBe(4);
    expect(sim.renders(Side)).toBe(5);
    expect(sim.warnings).toEqual([]);
  }),
);
