// Each case is a function of `fixed`. A search must fail on the bug and pass on the fix, and so must the report's script.
import { fireEvent } from '@testing-library/dom';
import { IDBFactory } from 'fake-indexeddb';
import * as React from 'react';
import { check, screen, simulate } from 'react-interleave';
import { failureOf, fileFrom, from } from '../../support';

const { useEffect, useRef, useState } = React;
const AsyncFunction = (async () => {}).constructor;
const button = () => screen.getByRole('button');

async function tellsApart(make, right) {
  const scenario = (fixed, script?) => async (sim) => {
    const { open, steps } = make(fixed, sim);
    await open();
    await (script ? new AsyncFunction('sim', 'screen', script)(sim, screen) : steps?.());
    await sim.settle();
    expect(screen.getByRole('status').textContent).toBe(right);
  };
  const { failure } = await check(scenario(false));
  expect(failure.error.matcherResult.expected).toBe(right);
  expect((await check(scenario(false), { replay: failure.token })).failure.trace).toEqual(failure.trace);
  const pasted = await failureOf(scenario(false, failure.script), failure.scriptOptions);
  expect(pasted.matcherResult.actual).toBe(failure.error.matcherResult.actual);
  await simulate(scenario(true, failure.script), failure.scriptOptions);
  const { ok, exhausted, notice } = await check(scenario(true));
  expect({ ok, exhausted, notice: notice?.includes('no choice') ? undefined : notice }).toEqual({
    ok: true,
    exhausted: true,
  });
  return failure;
}

fileFrom(16, () => {
  test('a click comes before the timer of 0 ms that the last click set', async () => {
    function Count({ fixed }) {
      const [count, setCount] = useState(0);
      const add = () => setTimeout(() => setCount(fixed ? (now) => now + 1 : count + 1));
      return React.createElement('p', null, <button onClick={add} />, <output>{count}</output>);
    }
    const { headline, token } = await tellsApart(
      (fixed, sim) => ({
        open: () => sim.render(<Count fixed={fixed} />),
        steps: () => sim.click(button).then(() => sim.click(button)),
      }),
      '2',
    );
    expect(headline).toMatch(/the user clicked <button> before setTimeout\(.*, 0\) ran\.$/);
    expect(token).toMatch(/^v3\./);
  });

  test('a click comes before the timer of 0 ms that the render set', async () => {
    function Restored({ fixed }) {
      const [text, setText] = useState('');
      useEffect(() => void setTimeout(() => setText((now) => (fixed && now) || 'restored')), []);
      return React.createElement('p', null, <button onClick={() => setText('chosen')} />, <output>{text}</output>);
    }
    await tellsApart(
      (fixed, sim) => ({ open: () => sim.render(<Restored fixed={fixed} />), steps: () => sim.click(button) }),
      'chosen',
    );
  });

  test('an assertion after a step always sees the tasks of that step done, and costs no schedule', async () => {
    function Later() {
      const [text, setText] = useState('');
      return <button onClick={() => setTimeout(() => setText('done'))}>{text}</button>;
    }
    const result = await check(async (sim) => {
      await sim.render(<Later />);
      await sim.click(button);
      expect(button().textContent).toBe('done');
      await sim.click(button);
    });
    expect(result).toMatchObject({ ok: true, runs: 1, skipped: 0, exhausted: true });
  });

  function Settings({ load, fixed }) {
    const [record, setRecord] = useState();
    const [title, setTitle] = useState('');
    useEffect(() => void load().then((got) => void [fixed && setTitle(got), setRecord(got)]), []);
    useEffect(() => void (record && !fixed && setTitle(record)), [record]);
    const field = record && <input value={title} onChange={({ target }) => setTitle(target.value)} />;
    return React.createElement('p', null, field, <output>{title}</output>);
  }

  from(19, () => {
    test.each([
      ['findBy', () => screen.findByRole('textbox')],
      ['until', (sim) => sim.until(() => screen.queryByRole('textbox'))],
    ])('%s returns between a commit and its passive effects', async (_, find) => {
      const { headline } = await tellsApart(
        (fixed, sim) => ({
          open: () => sim.render(<Settings load={sim.service('load', () => 'old')} fixed={fixed} />),
          steps: async () => fireEvent.change(await find(sim), { target: { value: 'new' } }),
        }),
        'new',
      );
      expect(headline).toContain("before React's next task, which was to run the effects of Settings");
    });

    test('a dragover comes before the render that the last one asked for', async () => {
      function Zone({ fixed }) {
        const [count, setCount] = useState(0);
        return <output onDragOver={() => setCount(fixed ? (now) => now + 1 : count + 1)}>{count}</output>;
      }
      const over = (sim) => sim.dispatch(screen.getByRole('status'), 'dragover');
      const { headline } = await tellsApart(
        (fixed, sim) => ({
          open: () => sim.render(<Zone fixed={fixed} />),
          steps: () => over(sim).then(() => over(sim)),
        }),
        '2',
      );
      expect(headline).toContain("before React's next task, which was to render Zone");
    });
  });

  test('a read of IndexedDB comes after a click', async () => {
    const resultOf = (request) =>
      new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)));
    async function read() {
      const opening = new IDBFactory().open('app');
      opening.onupgradeneeded = () => opening.result.createObjectStore('lists').put(['old'], 'saved');
      return resultOf((await resultOf(opening)).transaction('lists').objectStore('lists').get('saved'));
    }
    function Saved({ fixed }) {
      const [items, setItems] = useState([]);
      useEffect(() => void read().then((stored) => setItems((added) => (fixed ? [...stored, ...added] : stored))), []);
      const add = <button onClick={() => setItems((now) => [...now, 'new'])} />;
      return React.createElement('p', null, add, <output>{items.join()}</output>);
    }
    const { headline } = await tellsApart(
      (fixed, sim) => ({ open: () => sim.render(<Saved fixed={fixed} />), steps: () => sim.click(button) }),
      'old,new',
    );
    expect(headline).toContain('IndexedDB');
  });

  test("an image of the server's markup loads before hydration", async () => {
    function Photo({ fixed }) {
      const [loaded, setLoaded] = useState(false);
      const image = useRef();
      useEffect(() => void (fixed && image.current.complete && setLoaded(true)), []);
      const photo = <img alt="" src="/pier.png" ref={image} onLoad={() => setLoaded(true)} />;
      return React.createElement('p', null, photo, <output>{loaded ? 'shown' : 'loading'}</output>);
    }
    const hydrate = '<p><img alt="" src="/pier.png"><output>loading</output></p>';
    const { headline } = await tellsApart(
      (fixed, sim) => ({ open: () => sim.images() ?? sim.render(<Photo fixed={fixed} />, { hydrate }) }),
      'shown',
    );
    expect(headline).toContain('/pier.png#1 came before React hydrated the page');
  });

  test('the chunks of a stream arrive joined', async () => {
    function Feed({ fixed }) {
      const [names, setNames] = useState([]);
      async function follow() {
        for await (const chunk of (await fetch('/feed')).body) {
          const lines = new TextDecoder().decode(chunk).trim().split('\n');
          setNames((earlier) => [...earlier, ...lines.slice(0, fixed ? undefined : 1)]);
        }
      }
      useEffect(() => void follow(), []);
      return <output>{names.join()}</output>;
    }
    function start(stream) {
      for (const name of 'ab') stream.enqueue(new TextEncoder().encode(`${name}\n`));
      stream.close();
    }
    const { headline } = await tellsApart(
      (fixed, sim) => ({
        open: () => sim.http(() => new Response(new ReadableStream({ start }))) ?? sim.render(<Feed fixed={fixed} />),
      }),
      'a,b',
    );
    expect(headline).toContain('GET /feed#1 chunk#1 and the chunks after it came as one');
  });

  const Chart = React.lazy(() => import('./fixtures/chart'));

  test('a click comes before the chunk of React.lazy, also once an earlier test has loaded it', async () => {
    function page(fixed) {
      const bus = new EventTarget();
      const week = <button onClick={() => bus.dispatchEvent(new Event('week'))} />;
      const chart = (
        <React.Suspense fallback={null}>
          <div>
            <Chart bus={bus} />
            {fixed && week}
          </div>
        </React.Suspense>
      );
      return (
        <div>
          {!fixed && week}
          {chart}
        </div>
      );
    }
    await simulate((sim) => sim.render(page(false)).then(sim.settle));
    await tellsApart((fixed, sim) => ({ open: () => sim.render(page(fixed)), steps: () => sim.click(button) }), 'week');
  });
});

describe('a reply that is only a timer', () => {
  const twice = (start) => async (sim) => {
    await sim.run('first', start);
    await sim.run('second', start);
    await sim.settle();
  };

  test('gets a notice where two wait at once', async () => {
    const { notice } = await check(twice(() => new Promise((resolve) => setTimeout(resolve, 30))));
    expect(notice).toContain('Two timers that look like mocked replies');
  });

  test('is not seen in timers that settle no promise', async () => {
    expect((await check(twice(() => setTimeout(() => {}, 30)))).notice).toBeUndefined();
  });
});

test('a headline is a whole sentence when the move that was overtaken never comes', async () => {
  const { failure } = await check(async (sim) => {
    const controller = new AbortController();
    let outcome: string;
    sim.http(() => 'stored');
    await sim.run('send', () =>
      fetch('/files', { signal: controller.signal }).then(
        () => (outcome = 'stored'),
        () => (outcome = 'lost'),
      ),
    );
    await sim.run('cancel', () => controller.abort());
    await sim.settle();
    expect(outcome).toBe('stored');
  });
  expect(failure.headline).toMatch(/"cancel" ran before GET \/files#1 was answered\.$/);
});
