import { useEffect, useRef, useState } from 'react';
import { screen, simulate } from 'react-interleave';
import { testWith } from '../support';

// JavaScript evaluates an argument at every call, but React uses it, or calls it, only on mount.
testWith.hooks('initial-state-forms: an initial expression runs in every render, and an initialiser once', () =>
  simulate(async (sim) => {
    function build(form: string, size: number) {
      sim.log(form, size);
      return size;
    }
    const buildSmallest = () => build('named', 1);

    function Board({ size }: { size: number }) {
      const [eager] = useState(build('eager', size));
      const [lazy] = useState(() => build('lazy', size));
      const [named] = useState(buildSmallest);
      const ref = useRef<number | null>(null);
      ref.current ??= build('ref', size);
      return (
        <output>
          prop {size}, kept {[eager, lazy, named, ref.current].join()}
        </output>
      );
    }
    function Game() {
      const [size, setSize] = useState(1);
      return (
        <div>
          <Board size={size} />
          <button type="button" onClick={() => setSize(size + 1)}>
            Grow
          </button>
        </div>
      );
    }

    await sim.render(<Game />);
    expect(sim.logs).toEqual(['eager 1', 'lazy 1', 'named 1', 'ref 1']);

    await sim.click(screen.getByRole('button', { name: 'Grow' }));
    await sim.click(screen.getByRole('button', { name: 'Grow' }));
    expect(sim.logs.slice(4)).toEqual(['eager 2', 'eager 3']);
    expect(screen.getByRole('status').textContent).toBe('prop 3, kept 1,1,1,1');
    expect(sim.renders(Board)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }),
);

// State belongs to a key, and an effect that bumps the key runs after the first commit as well as after changes.
testWith.hooks('key-bumped-in-effect: a key bumped in an effect resets the child, on mount as well', () =>
  simulate(async (sim) => {
    function Sheet({ page }: { page: number }) {
      const [firstPage] = useState(page);
      const [marks, setMarks] = useState(0);
      useEffect(() => {
        sim.log('mount', page);
        return () => sim.log('unmount', page);
      }, []);
      return (
        <div>
          <output>
            page {firstPage}, marks {marks}
          </output>
          <button type="button" onClick={() => setMarks(marks + 1)}>
            Mark
          </button>
        </div>
      );
    }
    function Binder() {
      const [page, setPage] = useState(1);
      const [edition, setEdition] = useState(0);
      useEffect(() => setEdition(edition + 1), [page]);
      return (
        <div>
          <Sheet key={edition} page={page} />
          <button type="button" onClick={() => setPage(page + 1)}>
            Turn the page
          </button>
        </div>
      );
    }

    await sim.render(<Binder />);
    expect(sim.logs).toEqual(['mount 1', 'unmount 1', 'mount 1']);

    await sim.click(screen.getByRole('button', { name: 'Mark' }));
    expect(screen.getByRole('status').textContent).toBe('page 1, marks 1');

    await sim.click(screen.getByRole('button', { name: 'Turn the page' }));
    expect(sim.logs.slice(3)).toEqual(['unmount 1', 'mount 2']);
    expect(screen.getByRole('status').textContent).toBe('page 2, marks 0');
    expect(sim.renders(Binder)).toBe(4);
    expect(sim.renders(Sheet)).toBe(5);
    expect(sim.warnings).toEqual([]);
  }),
);
