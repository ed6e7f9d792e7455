import { screen, waitFor } from '@testing-library/dom';
import userEvent from '@testing-library/user-event';
import * as React from 'react';
import { check, simulate, target } from 'react-interleave';
import { Search } from './apps';

const AsyncFunction = (async () => {}).constructor;

/** Each order of logs that an exhausted search reaches. Each but the first also has to replay, from its token and from its script. */
async function orders(start, steps = async () => {}, options = {}) {
  const scenario = (judge) => async (sim) => {
    await start(sim);
    await steps(sim);
    await sim.settle();
    judge(sim.logs.join(' '));
  };
  const seen = new Set();
  expect(
    await check(
      scenario((order) => seen.add(order)),
      options,
    ),
  ).toMatchObject({ ok: true, exhausted: true });
  for (const wanted of [...seen].slice(1)) {
    const failing = scenario((order) => expect(order).not.toBe(wanted));
    const { failure } = await check(failing, options);
    expect((await check(failing, { replay: failure.token })).failure.trace).toEqual(failure.trace);
    const pasted = new AsyncFunction('sim', 'screen', failure.script);
    const { logs } = await simulate(
      async (sim) => [await start(sim), await pasted(sim, screen)],
      failure.scriptOptions,
    );
    expect([failure.script, logs.map(({ text }) => text).join(' ')]).toEqual([failure.script, wanted]);
  }
  return [...seen].sort();
}

const ask = (sim, name = 'reply', options?) =>
  sim
    .service(name, () => {}, options)()
    .then(() => sim.log(name));
const logs = (sim, text) => () => sim.log(text);
const button = () => screen.getByRole('button');

test('a reply comes between a press and its release', async () => {
  const start = (sim) =>
    sim.render(<button onMouseDown={logs(sim, 'down')} onClick={logs(sim, 'click')} />).then(() => void ask(sim));
  expect(await orders(start, (sim) => sim.click(button))).toEqual([
    'down click reply',
    'down reply click',
    'reply down click',
  ]);
});

test('and between those of a key, if the app hears it come up', async () => {
  const start = (sim) =>
    sim.render(<input onKeyDown={logs(sim, 'down')} onKeyUp={logs(sim, 'up')} />).then(() => void ask(sim));
  expect(await orders(start, (sim) => sim.type(screen.getByRole('textbox'), 'a'))).toContain('down reply up');
});

test('a click is lost if a reply makes its button anew during the press', async () => {
  const { failure } = await check(async (sim) => {
    let clicks = 0;
    class Row extends React.Component {
      state = { version: 0 };
      componentDidMount = () =>
        void sim
          .service('load', () => 1)()
          .then((version) => this.setState({ version }));
      render = () => (
        <p>
          <button key={this.state.version} onClick={() => clicks++}>
            Open
          </button>
        </p>
      );
    }
    await sim.render(<Row />);
    await sim.click(button);
    expect(clicks).toBe(1);
  });
  expect(failure.headline).toContain('load#1 was answered before the user let go');
  expect(failure.token).toMatch(/^v2\./);
});

test('release needs an input that is held', () =>
  expect(simulate((sim) => sim.release())).rejects.toThrow('no input held'));

test.each([
  [
    'a reply',
    (sim, then) =>
      void sim
        .service('load', () => {})()
        .then(then),
    undefined,
  ],
  ['an input', (_, then) => window.addEventListener('online', then), (sim) => sim.dispatch(window, 'online')],
])('%s lands just before a timer, so that its own timer comes after that', async (_, listen, steps) => {
  function start(sim) {
    setTimeout(logs(sim, 'long'), 500);
    listen(sim, () => [sim.log('it'), setTimeout(logs(sim, 'short'), 20)]);
  }
  expect(await orders(start, steps)).toEqual(['it long short', 'it short long', 'long it short']);
});

test('so do the replies that follow it', async () => {
  function start(sim) {
    setTimeout(logs(sim, 'long'), 500);
    const load = sim.service('load', () => {}, { ordered: true });
    load().then(() => [sim.log('first'), setTimeout(logs(sim, 'short'), 20)]);
    for (const name of ['second', 'third']) load().then(logs(sim, name));
  }
  expect(await orders(start)).toEqual(
    expect.arrayContaining(['first second long short third', 'first second third long short']),
  );
});

test.each([
  ['a frame', 'requestAnimationFrame', 0, 2],
  ['a frame', 'requestAnimationFrame', 10, 2],
  ['a frame', 'requestAnimationFrame', 30, 2],
  ['a frame', 'requestAnimationFrame', 100, 1],
  ['an idle callback', 'requestIdleCallback', 0, 1],
  ['an idle callback', 'requestIdleCallback', 5, 2],
  ['an idle callback', 'requestIdleCallback', 100, 2],
  ['an idle callback', 'requestIdleCallback', 1000, 1],
])('%s (%s) and a timer of %i ms have %i orders', async (_, request, ms, count) => {
  const start = (sim) => void [window[request](logs(sim, 'callback')), setTimeout(logs(sim, 'timer'), ms)];
  expect(await orders(start)).toHaveLength(count);
});

if (target.name === '18') {
  test("an effect's timer comes before the render that the effect asks for", async () => {
    function Mounting({ log }) {
      const [text, setText] = React.useState('');
      React.useEffect(() => {
        setText('effect');
        setTimeout(() => setText((before) => `${before}+timer`));
      }, []);
      React.useLayoutEffect(() => void (text && log(text)));
      return null;
    }
    const scenario = (sim) => sim.render(<Mounting log={sim.log} />);
    expect(await orders(scenario)).toEqual(['effect effect+timer', 'effect+timer']);
  });
}

test('two file readers end in either order, though inputs apart', async () => {
  function start(sim) {
    let count = 0;
    const read = () =>
      Object.assign(new FileReader(), { onload: logs(sim, `file${++count}`) }).readAsText(new Blob(['x']));
    window.addEventListener('change', read);
  }
  const steps = (sim) => sim.dispatch(window, 'change').then(() => sim.dispatch(window, 'change'));
  expect(await orders(start, steps)).toEqual(['file1 file2', 'file2 file1']);
});

test('a step whose file is held back fails no assertion for that', async () => {
  const result = await check(async (sim) => {
    const reader = new FileReader();
    await sim.run('read', () => reader.readAsText(new Blob(['x'])));
    expect(reader.result).toBe('x');
  });
  expect(result).toMatchObject({ ok: true, runs: 2, skipped: 1 });
});

test('a request that is aborted on its way may reach the server', async () => {
  function start(sim) {
    sim.http(() => [sim.log('saved')], { transit: true });
    const controller = new AbortController();
    fetch('/save', { signal: controller.signal }).catch(logs(sim, 'aborted'));
    window.addEventListener('offline', () => controller.abort());
  }
  expect(await orders(start, (sim) => sim.dispatch(window, 'offline'))).toEqual(
    expect.arrayContaining(['aborted', 'aborted saved']),
  );
});

test('ordered replies keep their order though their handlers take different times', async () => {
  function start(sim) {
    const load = sim.service('load', (ms) => new Promise((done) => setTimeout(done, ms, ms)), { ordered: true });
    for (const ms of [100, 10]) load(ms).then(sim.log);
  }
  expect(await orders(start)).toEqual(['100 10']);
});

test('the user pauses for an app that reads either clock, and for no other', async () => {
  const runs = async (read) =>
    (await check((sim) => sim.run('first', read).then(() => sim.run('second', () => {})))).runs;
  expect([await runs(() => Date.now()), await runs(() => performance.now()), await runs(() => 0)]).toEqual([2, 2, 1]);
});

describe("the test's own tools are places of choice", () => {
  const typing = (fixed, wait) => async (sim) => {
    await sim.render(<Search fixed={fixed} search={sim.service('search', (query) => `${query}!`)} />);
    await userEvent.type(screen.getByRole('textbox'), 'ab');
    await wait(sim);
    expect(screen.getByRole('status').textContent).toBe('ab!');
  };

  test.each([
    ['findBy', (sim) => screen.findByText('ab!').then(sim.settle)],
    ['waitFor', (sim) => waitFor(() => expect(sim.pending()).toEqual([]))],
  ])('%s', async (_, wait) => {
    const { failure } = await check(typing(false, wait));
    expect(failure.headline).toContain('search#2 was answered before search#1');
    expect(await check(typing(true, wait))).toMatchObject({ ok: true, exhausted: true });
  });

  test('a reply may come between the keys of userEvent, and before its calls', async () => {
    const seen = new Set();
    await check(async (sim) => {
      await sim.render(<input onChange={({ target }) => sim.log(target.value)} />);
      ask(sim);
      await userEvent.type(screen.getByRole('textbox'), 'ab');
      await userEvent.keyboard('c');
      await sim.settle();
      seen.add(sim.logs.join(' '));
    });
    expect([...seen].sort()).toEqual(['a ab abc reply', 'a ab reply abc', 'a reply ab abc', 'reply a ab abc']);
  });

  test('a wait does not time out because the search made a reply slow', async () => {
    const result = await check(async (sim) => {
      setTimeout(logs(sim, 'timer'), 5000);
      sim
        .service('load', () => 'loaded')()
        .then((text) => document.body.append(text));
      await screen.findByText('loaded');
    });
    expect(result).toMatchObject({ ok: true, exhausted: true });
    expect(result.runs).toBeGreaterThan(1);
  });
});
