import * as React from 'react';
import { InterleaveError, screen, simulate } from 'react-interleave';
import { Counter, expectNextRunToWork, failureOf, from } from '../../support';

// React 19 adds a console.warn to each uncaught error.
beforeAll(() => jest.spyOn(console, 'warn').mockImplementation(() => {}));
afterEach(expectNextRunToWork);

const firstFrame = (error) => /\n\s+at .*/.exec(error.stack)[0];

test("a failing assertion keeps its error, shows the timeline and points at the user's line", async () => {
  const error = await failureOf(async (sim) => {
    await sim.render(<Counter />);
    await sim.click(screen.getByRole('button'));
    expect(sim.renders(Counter)).toBe(7);
  });
  expect(error.matcherResult.expected).toBe(7);
  expect(error.message).toMatch(/Timeline on React \d+/);
  expect(error.message).toMatch(/1 +click "0" +Counter \(state\) → "1"/);
  expect(firstFrame(error)).toContain(__filename);
});

test('an endless timer chain names the timer and the bound', async () => {
  const spin = () => setTimeout(spin);
  const error = await failureOf((sim) => sim.run('start', spin).then(sim.settle));
  expect(error).toBeInstanceOf(InterleaveError);
  expect(error.message).toMatch(/^Endless loop of setTimeout\(spin, 0\): 2000 moves/);
});

test('many timers, a long finite chain and a long advance are no endless loop', () =>
  simulate(async (sim) => {
    let calls = 0;
    const link = () => ++calls < 4500 && setTimeout(link);
    for (let i = 0; i < 3000; i++) setTimeout(() => calls++);
    setTimeout(link);
    await sim.settle();
    setInterval(() => calls++, 10);
    await sim.advance(30_000);
    expect(calls).toBe(7500);
  }));

test('an endless chain of requests names the service', async () => {
  const error = await failureOf(
    async (sim) => {
      const load = sim.service('load', () => 1);
      const again = () => load().then(again);
      again();
      await sim.settle();
    },
    { maxChain: 50 },
  );
  expect(error.message).toMatch(/^Endless loop of load answered: 50 moves/);
});

test('an endless loop in componentDidUpdate names the component', async () => {
  class Restless extends Counter {
    componentDidMount = this.add;
    componentDidUpdate = this.add;
  }
  const error = await failureOf((sim) => sim.render(<Restless />));
  expect(error.message).toMatch(/^Endless update loop in Restless: .* bound/);
});

from(16, () => {
  test.each([
    ['effect', (set) => React.useEffect(() => set({}))],
    ['layout effect', (set) => React.useLayoutEffect(() => set({}))],
    ['layout effect and microtask', (set) => React.useLayoutEffect(() => queueMicrotask(() => set({})))],
    ['effect and timer', (set) => React.useEffect(() => void setTimeout(() => set({})))],
  ])(
    'an endless loop of %s names the component and the bound',
    async (_, useLoop) => {
      function Looper() {
        useLoop(React.useState()[1]);
        return null;
      }
      const error = await failureOf((sim) => sim.render(<Looper />).then(sim.settle));
      expect(error.message.split('\n')[0]).toMatch(/^Endless .*Looper.*bound/);
    },
    30_000,
  );

  test('an error that a boundary takes does not fail the run', () =>
    simulate(async (sim) => {
      class Boundary extends React.Component {
        state = {};
        static getDerivedStateFromError = () => ({ failed: true });
        render = () => (this.state.failed ? 'sorry' : this.props.children);
      }
      const Broken = () => JSON.parse('{');
      await sim.render(
        <Boundary>
          <Broken />
        </Boundary>,
      );
      expect(document.body.textContent).toBe('sorry');
    }));
});

test('resolving a request that nobody made lists those pending', async () => {
  const error = await failureOf(async (sim) => {
    sim.request('user');
    sim.request('user');
    await sim.resolve('usr');
  });
  expect(error.message).toContain('No request "usr" is pending: the app has not made it. Pending: user#1, user#2.');
  expect(firstFrame(error)).toContain(__filename);
});

test('until fails at once when nothing is left to run', () =>
  simulate(async (sim) => {
    sim.request('user');
    await expect(sim.until(() => screen.getByText('Ada'))).rejects.toThrow(
      /can never hold: it is false, and nothing is left to run\. Waiting for sim\.resolve or sim\.reject: user#1\.\nIt last threw: Unable to find/,
    );
    expect(sim.now).toBe(0);
    setInterval(function poll() {}, 1000);
    await expect(sim.until(() => false)).rejects.toThrow(/60000 ms of virtual time.*setInterval\(poll, 1000\)/);
  }));

test.each([
  ['before another step', (sim) => [sim.advance(1), sim.settle()][1], 'sim.settle began'],
  ['at the end', (sim) => void sim.advance(1), 'the scenario ended'],
])('a step that is not awaited %s is named', async (_, scenario, event) => {
  const error = await failureOf(scenario);
  expect(error.message).toContain(`sim.advance was not awaited: ${event} while it ran.`);
  expect(firstFrame(error)).toContain(__filename);
});

test('an assertion that fails for a missing await says so', async () => {
  const error = await failureOf(async (sim) => {
    await sim.render(<Counter />);
    sim.click(screen.getByRole('button'));
    expect(document.body.textContent).toBe('1');
  });
  expect(error.message).toContain('sim.click was not awaited');
});

test('a second run at once is refused, and the first goes on', async () => {
  const first = simulate((sim) => sim.advance(10));
  await expect(simulate(() => {})).rejects.toThrow('Two runs at once');
  expect((await first).ending.atMs).toBe(10);
});

test('the sim of a run that has ended is refused', async () => {
  let old: unknown;
  await simulate((sim) => void (old = sim));
  await expect(old.advance(1)).rejects.toThrow('a run that has ended');
});

test.each([
  [{ failon: [] }, 'Unknown option "failon"'],
  [{ failOn: 'error' }, `"failOn" must be a list of 'error' and 'warning', but got "error"`],
  [{ seed: 0.5 }, '"seed" must be a whole number'],
  [{ timeZone: 'Mars/Base' }, '"timeZone" must be'],
])('the options %j are refused', async (options, message) => {
  await expect(simulate(() => {}, options)).rejects.toThrow(message);
});

describe.each([
  ['a timer', () => setTimeout(() => JSON.parse('boom'))],
  ['a promise', () => void Promise.resolve().then(() => JSON.parse('boom'))],
  ['a microtask', () => queueMicrotask(() => JSON.parse('boom'))],
  ['a handler', () => screen.getByRole('button').click()],
])('an uncaught error in %s', (_, start) => {
  const scenario = async (sim) => {
    await sim.render(<button onClick={() => JSON.parse('boom')} />);
    await sim.run('start', start);
  };

  test('fails the run', async () => expect((await failureOf(scenario)).message).toContain('boom'));

  test('is only recorded, and once, when failOn leaves it out', async () => {
    const trace = await simulate(scenario, { failOn: [] });
    expect(trace.errors.map(({ text }) => text)).toEqual([expect.stringContaining('boom')]);
  });
});

test('an error in a render fails the run', async () => {
  const Broken = () => JSON.parse('boom');
  expect(
    (
      await failureOf((sim) =>
        sim.render(
          <div>
            <Broken />
          </div>,
        ),
      )
    ).message,
  ).toContain('boom');
});

test('a warning fails the run only on request, and a spy still hears it', async () => {
  const scenario = (sim) => sim.run('warn', () => console.error('low %s', 'fuel'));
  expect((await simulate(scenario)).warnings).toMatchObject([{ text: 'low fuel' }]);
  const spy = jest.spyOn(console, 'error').mockImplementation(() => {});
  expect((await failureOf(scenario, { failOn: ['warning'] })).message).toContain('console.error was called: low fuel');
  expect(spy).toHaveBeenCalledWith('low %s', 'fuel');
  spy.mockRestore();
});
