import { Suspense, useLayoutEffect, useState, useTransition } from 'react';
import { flushSync } from 'react-dom';
import { screen, simulate, target } from 'react-interleave';
import { testWith } from '../support';

// flushSync renders at once on any root, whereas a plain setter in a timer does so only on a legacy one.
testWith.hooks('flush-sync-in-timer: flushSync has updated the page by the time it returns', () =>
  simulate(async (sim) => {
    function Printer() {
      const [page, setPage] = useState(0);
      function print() {
        flushSync(() => setPage(1));
        sim.log('after flushSync', screen.getByRole('status').textContent);
        setPage(2);
        sim.log('after the setter', screen.getByRole('status').textContent);
      }
      return (
        <div>
          <output>{page}</output>
          <button type="button" onClick={() => setTimeout(print)}>
            Print
          </button>
        </div>
      );
    }

    await sim.render(<Printer />);
    await sim.click(screen.getByRole('button', { name: 'Print' }));
    expect(sim.logs).toEqual(['after flushSync 1', target.concurrent ? 'after the setter 1' : 'after the setter 2']);
    expect(screen.getByRole('status').textContent).toBe('2');
    expect(sim.renders(Printer)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }),
);

// The pending flag is an urgent update and the transition is not, so each gets a render of its own.
testWith.concurrentRoot('transition-commits-twice: the pending flag commits first, and the result later', () =>
  simulate(async (sim) => {
    function Tabs() {
      const [tab, setTab] = useState('posts');
      const [pending, startTransition] = useTransition();
      useLayoutEffect(() => sim.log(pending ? `${tab}, pending` : tab));
      return (
        <div>
          <output>{tab}</output>
          <button type="button" onClick={() => startTransition(() => setTab('photos'))}>
            Photos
          </button>
        </div>
      );
    }

    await sim.render(<Tabs />);
    await sim.click(screen.getByRole('button', { name: 'Photos' }));
    expect(sim.logs).toEqual(['posts', 'posts, pending', 'photos']);
    expect(screen.getByRole('status').textContent).toBe('photos');
    expect(sim.renders(Tabs)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }),
);

// To avoid flicker, React 19 lets 300 ms pass between showing a fallback and revealing what it stood for.
testWith.concurrentRoot('suspense-reveal: React 19 keeps a fallback up long after the content is ready', () =>
  simulate(async (sim) => {
    let loading: Promise<void> | undefined;
    let loaded = false;

    function Article() {
      loading ??= new Promise((resolve) => setTimeout(resolve, 20)).then(() => {
        loaded = true;
      });
      if (!loaded) throw loading;
      return <output>Article</output>;
    }
    function Reader() {
      const [open, setOpen] = useState(false);
      return (
        <div>
          <button type="button" onClick={() => setTimeout(() => setOpen(true), 600)}>
            Open shortly
          </button>
          {open && (
            <Suspense fallback={<output>Loading</output>}>
              <Article />
            </Suspense>
          )}
        </div>
      );
    }

    await sim.render(<Reader />);
    await sim.click(screen.getByRole('button', { name: 'Open shortly' }));
    await sim.advance(600);
    expect(screen.getByRole('status').textContent).toBe('Loading');

    await sim.advance(250);
    expect(loaded).toBe(true);
    expect(screen.getByRole('status').textContent).toBe(target.major >= 19 ? 'Loading' : 'Article');

    await sim.settle();
    expect(screen.getByRole('status').textContent).toBe('Article');
    expect(sim.renders(Reader)).toBe(2);
    expect(sim.commits(Article)).toBe(1);
    expect(sim.warnings).toEqual([]);
  }),
);
