import { lazy, Suspense, startTransition, useEffect, useState } from 'react';
import { check, screen, simulate } from 'react-interleave';
import { fileFrom, from } from '../../support';

const button = (name) => () => screen.getByRole('button', { name });
const shown = () => screen.getByRole('status').textContent;
// The failure, whether check returns it or rejects with it.
const complaint = (search) => search.then(({ failure }) => failure?.report ?? 'passed', String);

function Search({ search }) {
  const [result, setResult] = useState('');
  return (
    <div>
      <input onChange={({ target }) => search(target.value).then(setResult)} />
      <output>{result && <button>{result}</button>}</output>
    </div>
  );
}
async function typeTwoKeys(sim, search = sim.service('search', (query) => query)) {
  await sim.render(<Search search={search} />);
  await sim.type(screen.getByRole('textbox'), 'ab');
}

fileFrom(16, () => {
  describe('a failure is not lost', () => {
    test('when the race removes the target of the next click', async () => {
      const { ok } = await check(async (sim) => {
        await typeTwoKeys(sim);
        await sim.settle();
        await sim.click(button('ab'));
      });
      expect(ok).toBe(false);
    });

    test('when the reader of converge is async', async () => {
      const { ok } = await check(async (sim) => {
        await typeTwoKeys(sim);
        await sim.converge(async () => shown());
      });
      expect(ok).toBe(false);
    });

    test('when the expect is in a handler, and the app catches errors', async () => {
      const search = check(async (sim) => {
        const ask = sim.service('search', (query) => expect(query).toBe('never sent'));
        await typeTwoKeys(sim, (query) => ask(query).catch(() => 'try again'));
        await sim.settle();
      });
      expect(await complaint(search)).toContain('never sent');
    });

    test('when an actor never reaches its expect', async () => {
      const search = check(async (sim) => {
        await typeTwoKeys(sim);
        sim.actor('auditor', async () => {
          await sim.request('permission');
          expect(shown()).toBe('something else');
        });
        await sim.settle();
      });
      expect(await complaint(search)).toContain('auditor');
    });
  });

  describe('the search reaches', () => {
    test.each([false, true])('an input between the headers and the body (fixed: %s)', async (fixed) => {
      const { ok } = await check(async (sim) => {
        sim.http((request) => new URL(request.url).searchParams.get('q'));
        let latest = '';
        const never = new Promise(() => {});
        await typeTwoKeys(sim, async (query) => {
          latest = query;
          const response = await fetch(`/search?q=${query}`);
          if (latest !== query) return never;
          const text = await response.text();
          return fixed && latest !== query ? never : text;
        });
        await sim.settle();
        expect(shown()).toBe('ab');
      });
      expect(ok).toBe(fixed);
    });

    test.each([false, true])('a pause that outlasts a guard on Date.now (fixed: %s)', async (fixed) => {
      const { ok } = await check(async (sim) => {
        let [lastMs, orders] = [0, 0];
        function order() {
          if (fixed ? orders > 0 : Date.now() - lastMs < 500) return;
          lastMs = Date.now();
          orders++;
        }
        await sim.render(<button onClick={order}>Order</button>);
        await sim.click(button('Order'));
        await sim.click(button('Order'));
        await sim.settle();
        expect(orders).toBe(1);
      });
      expect(ok).toBe(fixed);
    });
  });

  const LazyPanel = lazy(async () => ({ default: ({ load }) => <Pair load={load} /> }));
  function Pair({ load }) {
    const [count, setCount] = useState(0);
    useEffect(() => [1, 2].forEach((id) => void load(id).then(() => setCount((n) => n + 1))), []);
    return <output>{count}</output>;
  }

  describe('a correct app raises no alarm', () => {
    test('with React.lazy at the top of its module', async () => {
      const { ok } = await check(async (sim) => {
        await sim.render(
          <Suspense fallback="…">
            <LazyPanel load={sim.service('load', (id) => id)} />
          </Suspense>,
        );
        await sim.settle();
        expect(shown()).toBe('2');
      });
      expect(ok).toBe(true);
    });

    test('when it keeps a flag on window', async () => {
      const { ok } = await check(async (sim) => {
        const load = sim.service('load', (id) => id);
        if (!window.trackerStarted) load('tracker');
        window.trackerStarted = true;
        await sim.render(<Pair load={load} />);
        await sim.settle();
        expect(shown()).toBe('2');
      });
      expect(ok).toBe(true);
    });

    from(18, () =>
      test.each([1, 2, 3])('with overlapping transitions, seed %d', async (seed) => {
        const { ok } = await check(
          async (sim) => {
            const load = sim.service('load', (name) => `${name} ready`);
            const Body = ({ entry }) => {
              if (!entry.value) throw entry.promise;
              return entry.value;
            };
            function Panel({ name }) {
              const [entry, setEntry] = useState({ value: `${name} idle` });
              function open() {
                const next = { promise: load(name).then((value) => (next.value = value)) };
                startTransition(() => setEntry(next));
              }
              return (
                <p>
                  <button onClick={open}>{name}</button>
                  <Suspense fallback="…">
                    <Body entry={entry} />
                  </Suspense>
                </p>
              );
            }
            const names = ['x', 'y', 'z'];
            await sim.render(
              <div>
                {names.map((name) => (
                  <Panel key={name} name={name} />
                ))}
              </div>,
            );
            for (const name of names) await sim.click(button(name));
            await sim.settle();
            expect(document.body.textContent).toBe('xx readyyy readyzz ready');
          },
          { seed, maxRuns: 25 },
        );
        expect(ok).toBe(true);
      }),
    );

    test('when it aborts a body that it is reading', () =>
      simulate(async (sim) => {
        sim.http(() => new Response(new ReadableStream({ start: (stream) => stream.enqueue(new Uint8Array([1])) })));
        const controller = new AbortController();
        let outcome = 'still reading';
        fetch('/feed', { signal: controller.signal })
          .then(async ({ body }) => {
            const reader = body.getReader();
            await reader.read();
            controller.abort();
            await reader.read();
          })
          .catch((error) => (outcome = error.name));
        await sim.settle();
        expect(outcome).toBe('AbortError');
      }));
  });

  test('a report shows the status and the query that the race is about', async () => {
    const { failure } = await check(async (sim) => {
      sim.http((request) => new Response(null, { status: request.url.endsWith('=a') ? 401 : 200 }));
      await typeTwoKeys(sim, (query) => fetch(`/search?q=${query}`).then(({ ok }) => (ok ? 'found' : 'refused')));
      await sim.settle();
      expect(shown()).toBe('found');
    });
    expect(failure.report).toMatch(/\b401\b/);
    expect(failure.report).toContain('?q=ab');
  });
});
