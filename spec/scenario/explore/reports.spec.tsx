import { check, screen, simulate } from 'react-interleave';
import { replies, Search } from './apps';

const AsyncFunction = (async () => {}).constructor;
const paste = ({ script }, sim) => new AsyncFunction('sim', 'screen', script)(sim, screen);
const failing = async (steps) =>
  (await check((sim) => steps(sim).then(() => expect('it').toBe('wrong')), { maxRuns: 1 })).failure;

test('a report shows the address bar, and what the app puts into a field', async () => {
  const { report } = await failing(async (sim) => {
    await sim.render(<input aria-label="City" />);
    await sim.type(screen.getByRole('textbox'), 'Ur');
    await sim.run('load', () => history.pushState(null, '', '/city?id=7'));
    await sim.run('fill', () => Object.assign(screen.getByRole('textbox'), { value: 'Oslo' }));
  });
  expect(report).toContain('address: /city?id=7');
  expect(report).toContain('"City": "Ur" → "Oslo"');
});

test("a failure in the patient user's order is a race if another order passes", async () => {
  const { runs, failure } = await check(replies(2, ([first]) => expect(first).toBe(2)));
  expect(runs).toBe(1);
  expect(failure.headline).toMatch(/^Race found .*: load#1 was answered before load#2\.$/);
});

test.each([
  ['keys that are no names', { '2fa': 1, 'a-b': [undefined, Number.NaN, -0], ['__proto__']: 'own' }],
  ['built-in classes', { at: new Date(5), tags: new Set(['a']), byId: new Map([[1, 2n]]), bytes: new Uint8Array([7]) }],
  ['odd text', 'it\'s \\\' "quoted"\n\u001b\u009b\u2028'],
  ['an error with fields', Object.assign(new TypeError('no'), { status: 409 })],
])('the script repeats a value with %s', async (_, value) => {
  const failure = await failing((sim) => Promise.all([sim.request('load'), sim.resolve('load', value)]));
  await simulate(async (sim) => {
    const request = sim.request('load');
    await paste(failure, sim);
    expect(await request).toStrictEqual(value);
  });
});

test('the script repeats a Response', async () => {
  const given = () => new Response('{"retry":true}', { status: 429, headers: { 'retry-after': '3' } });
  function start(sim) {
    sim.http(() => 'unused');
    return fetch('/load');
  }
  const failure = await failing((sim) => Promise.all([start(sim), sim.resolve('GET /load', given())]));
  await simulate(async (sim) => {
    const read = start(sim).then(async (it) => [it.status, it.headers.get('retry-after'), await it.json()]);
    await paste(failure, sim);
    expect(await read).toEqual([429, '3', { retry: true }]);
  });
});

test.each([
  [() => new KeyboardEvent('ping', { key: 's', ctrlKey: true, repeat: true }), ['key', 'ctrlKey', 'repeat']],
  [() => new MessageEvent('ping', { data: { id: 0 }, origin: 'https://a.test' }), ['data', 'origin']],
  [() => new StorageEvent('ping', { key: 'k', oldValue: '', newValue: null }), ['key', 'oldValue', 'newValue']],
  [
    () =>
      new (class Own extends CustomEvent {
        extra = 3;
      })('ping', { detail: false }),
    ['detail', 'extra'],
  ],
])("the script repeats an event's fields, %#", async (make, names) => {
  const fieldsOf = (event) => names.map((name) => event[name]);
  const failure = await failing((sim) => sim.dispatch(window, make()));
  const seen = [];
  await simulate((sim) => {
    window.addEventListener('ping', (event) => seen.push(fieldsOf(event)));
    return paste(failure, sim);
  });
  expect(seen).toEqual([fieldsOf(make())]);
});

test('the script serves as a spec for a fix that makes fewer requests', async () => {
  const scenario = (props, steps) => async (sim) => {
    await sim.render(<Search search={sim.service('search', (query) => query)} {...props} />);
    await steps(sim);
    await sim.settle();
    expect(screen.getByRole('status').textContent).toBe('ab');
  };
  const { failure } = await check(scenario({}, (sim) => sim.type(screen.getByRole('textbox'), 'ab')));
  await expect(simulate(scenario({}, (sim) => paste(failure, sim)))).rejects.toThrow('Received');
  await simulate(scenario({ debounceMs: 300 }, (sim) => paste(failure, sim)));
});

test("no control character of the app's reaches the terminal", async () => {
  const text = 'a\u001b[2Jb\u001b]0;title\u0007\u009bc';
  const scenario = async (sim) => {
    await sim.render(<button>{text}</button>);
    await sim.click(screen.getByRole('button'));
    throw new Error(document.body.textContent);
  };
  const reports = [(await check(scenario)).failure.report, await simulate(scenario).catch(({ stack }) => stack)];
  for (const report of reports) {
    expect(report).toContain('a\\u001b[2Jb');
    expect(report).not.toMatch(/[^\P{Cc}\n]/u);
  }
});
