import { memo, useCallback, useEffect, useMemo, useReducer, useState } from 'react';
import { screen, simulate } from 'react-interleave';
import { testWith } from '../support';

function SellKey({ onPress }: { onPress(): void }) {
  return (
    <button type="button" onClick={onPress}>
      Sell
    </button>
  );
}

// Each sale changes the dependency, so useCallback returns a new function.
testWith.hooks('callback-dependencies/listed: a callback that lists the state is current, and defeats memo', () =>
  simulate(async (sim) => {
    const MemoSellKey = memo(SellKey);
    function Till() {
      const [sales, setSales] = useState(0);
      return <MemoSellKey onPress={useCallback(() => setSales(sales + 1), [sales])} />;
    }
    await sim.render(<Till />);
    await sim.click(screen.getByRole('button', { name: 'Sell' }));
    await sim.click(screen.getByRole('button', { name: 'Sell' }));

    expect(sim.state(Till)).toEqual([2]);
    expect(sim.renders(Till)).toBe(3);
    expect(sim.renders(SellKey)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }),
);

// useCallback keeps the function of the first render, in which `sales` is 0.
testWith.hooks('callback-dependencies/omitted: a callback that omits the state is stable, and stale', () =>
  simulate(async (sim) => {
    const MemoSellKey = memo(SellKey);
    function Till() {
      const [sales, setSales] = useState(0);
      return <MemoSellKey onPress={useCallback(() => setSales(sales + 1), [])} />;
    }
    await sim.render(<Till />);
    await sim.click(screen.getByRole('button', { name: 'Sell' }));
    await sim.click(screen.getByRole('button', { name: 'Sell' }));

    expect(sim.state(Till)).toEqual([1]);
    // The second sale sets 1 again, which React renders and then drops.
    expect(sim.renders(Till)).toBe(3);
    expect(sim.commits(Till)).toBe(2);
    expect(sim.renders(SellKey)).toBe(1);
    expect(sim.warnings).toEqual([]);
  }),
);

// An updater is handed the state, so the callback depends on nothing.
testWith.hooks('callback-dependencies/updater: a callback that uses an updater is both stable and current', () =>
  simulate(async (sim) => {
    const MemoSellKey = memo(SellKey);
    function Till() {
      const [, setSales] = useState(0);
      return <MemoSellKey onPress={useCallback(() => setSales((sales) => sales + 1), [])} />;
    }
    await sim.render(<Till />);
    await sim.click(screen.getByRole('button', { name: 'Sell' }));
    await sim.click(screen.getByRole('button', { name: 'Sell' }));

    expect(sim.state(Till)).toEqual([2]);
    expect(sim.renders(Till)).toBe(3);
    expect(sim.renders(SellKey)).toBe(1);
    expect(sim.warnings).toEqual([]);
  }),
);

// React makes a setter or a dispatch once, at the mount; any other function is made again by each render.
testWith.hooks('stable-function-identities: setters and dispatch are stable, and wrappers only if memoised', () =>
  simulate(async (sim) => {
    function usePatch() {
      const [, setSettings] = useState({});
      const plain = (patch: object) => setSettings((settings) => ({ ...settings, ...patch }));
      return { plain, byCallback: useCallback(plain, []), byMemo: useMemo(() => plain, []) };
    }

    const Line = memo(function Line({ name, to }: { name: string; to: unknown }) {
      useEffect(() => sim.log(name), [to]);
      return <li>{name}</li>;
    });

    function Switchboard() {
      const [calls, setCalls] = useState(0);
      const [, dispatch] = useReducer((faults) => faults + 1, 0);
      const patch = usePatch();
      return (
        <div>
          <button type="button" onClick={() => setCalls(calls + 1)}>
            Call
          </button>
          <output>{calls}</output>
          <ul>
            <Line name="setter" to={setCalls} />
            <Line name="dispatch" to={dispatch} />
            <Line name="bound setter" to={setCalls.bind(null, 0)} />
            <Line name="wrapper" to={patch.plain} />
            <Line name="useCallback" to={patch.byCallback} />
            <Line name="useMemo" to={patch.byMemo} />
          </ul>
        </div>
      );
    }
    await sim.render(<Switchboard />);
    expect(sim.logs).toEqual(['setter', 'dispatch', 'bound setter', 'wrapper', 'useCallback', 'useMemo']);

    await sim.click(screen.getByRole('button', { name: 'Call' }));
    await sim.click(screen.getByRole('button', { name: 'Call' }));
    expect(sim.logs.slice(6)).toEqual(['bound setter', 'wrapper', 'bound setter', 'wrapper']);

    expect(screen.getByRole('status').textContent).toBe('2');
    expect(sim.renders(Switchboard)).toBe(3);
    // Six lines mount, and the same two render again for each call.
    expect(sim.renders(Line)).toBe(6 + 2 + 2);
    expect(sim.warnings).toEqual([]);
  }),
);

interface FieldProps {
  value: string;
  onValue(value: string): void;
}

function useFields<Name extends string>(initial: Record<Name, string>) {
  const [fields, setFields] = useState(initial);
  const setters = useMemo(() => {
    const setterOf = (name: Name) => (value: string) =>
      setFields((old) => (old[name] === value ? old : { ...old, [name]: value }));
    const names = Object.keys(initial) as Name[];
    return Object.fromEntries(names.map((name) => [name, setterOf(name)])) as Record<Name, FieldProps['onValue']>;
  }, []);
  return [fields, setters] as const;
}

// A stable setter only makes the props equal, and it takes memo to act on that.
testWith.hooks('field-setters-from-hook: memoised setters spare an untouched field only if the field is memo', () =>
  simulate(async (sim) => {
    const Title = memo(function Title({ value, onValue }: FieldProps) {
      return <input aria-label="Title" value={value} onChange={(event) => onValue(event.target.value)} />;
    });
    const Artist = memo(function Artist({ value, onValue }: FieldProps) {
      return <input aria-label="Artist" value={value} onChange={(event) => onValue(event.target.value)} />;
    });
    function Year({ value, onValue }: FieldProps) {
      return <input aria-label="Year" value={value} onChange={(event) => onValue(event.target.value)} />;
    }

    function AlbumForm() {
      const [album, set] = useFields({ title: '', artist: 'Blur', year: '1999' });
      return (
        <form>
          <Title value={album.title} onValue={set.title} />
          <Artist value={album.artist} onValue={set.artist} />
          <Year value={album.year} onValue={set.year} />
          <button type="button" onClick={() => set.year('1999')}>
            Reset the year
          </button>
        </form>
      );
    }
    await sim.render(<AlbumForm />);
    await sim.type(screen.getByRole('textbox', { name: 'Title' }), '13');
    expect(sim.renders(AlbumForm)).toBe(3);

    // An updater that returns the old object costs the form one render, and none after that.
    await sim.click(screen.getByRole('button', { name: 'Reset the year' }));
    expect(sim.renders(AlbumForm)).toBe(4);
    await sim.click(screen.getByRole('button', { name: 'Reset the year' }));
    expect(sim.renders(AlbumForm)).toBe(4);
    expect(sim.commits(AlbumForm)).toBe(3);

    expect(sim.state(AlbumForm)).toEqual([{ title: '13', artist: 'Blur', year: '1999' }]);
    expect(sim.renders(Title)).toBe(3);
    expect(sim.renders(Artist)).toBe(1);
    expect(sim.renders(Year)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }),
);
