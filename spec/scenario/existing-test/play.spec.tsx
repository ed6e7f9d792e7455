import { EventEmitter } from 'node:events';
import { runInThisContext } from 'node:vm';
import { getConfig, screen } from '@testing-library/dom';
import { SERVERS_KEY } from '../../../harness/browser/host-key';
import { playExistingTest } from '../../../harness/scenario/existing-test/play';

const SCHEDULE = { seed: 1, latency: 'quick', held: [], pauses: [], lingers: [] };

function play(body, options, afterEach = () => {}) {
  const test = { path: __filename, timeoutMs: 5000, steps: [body], cleanups: () => [afterEach], softFailure() {} };
  return playExistingTest({ ...test, act: {}, mocks: {} }, SCHEDULE, options);
}

const versionOf = (name) => require(`../../../node_modules/${name}/package.json`).version;

/** A function as another release of a package might have it, in that package's file. */
const inFile = (file, source) => runInThisContext(source, { filename: `/node_modules/${file}` });

describe('a private hook that has stopped working names the package and its version', () => {
  test('user-event, if its calls look like waits', async () => {
    const click = inFile(
      '@testing-library/user-event/dist/setup.js',
      '(config) => config.asyncWrapper(async () => {})',
    );
    const { failure } = await play(() => click(getConfig()));
    expect(failure.message).toContain(
      `@testing-library/user-event ${versionOf('@testing-library/user-event')}: its calls`,
    );
  });

  test("Testing Library, if a wait's timeout is not found", async () => {
    const waitFor = inFile(
      '@testing-library/dom/dist/wait-for.js',
      '(config, setTimeout) => config.asyncWrapper(async () => void setTimeout(function giveUp() {}, 1000))',
    );
    const { failure } = await play(() => waitFor(getConfig(), (...args) => setTimeout(...args)));
    expect(failure.message).toContain(`@testing-library/dom ${versionOf('@testing-library/dom')}: the timeout`);
  });

  test('MSW, if a server answers though it cannot be seen to listen', async () => {
    const events = new EventEmitter();
    globalThis[SERVERS_KEY] = [{ events, listHandlers: () => [] }];
    const { failure } = await play(() => events.emit('request:start')).finally(() => delete globalThis[SERVERS_KEY]);
    expect(failure.message).toContain(`msw ${versionOf('msw')}: its server`);
    expect(events.listenerCount('request:start')).toBe(0);
  });
});

test('a run starts at the date of its schedule', async () => {
  const dates = [];
  const test = { path: __filename, timeoutMs: 5000, cleanups: () => [], softFailure() {}, act: {}, mocks: {} };
  const steps = [() => dates.push(Date.now(), Date.parse(new Date().toJSON()), performance.timeOrigin)];
  await playExistingTest({ ...test, steps }, { ...SCHEDULE, startMs: 1_790_000_000_000 });
  expect(dates).toEqual([1_790_000_000_000, 1_790_000_000_000, 1_790_000_000_000]);
});

describe('further steps', () => {
  const follow = async (body) => {
    const order = [];
    const afterBody = async (sim) => {
      await sim.render(<button onClick={() => order.push('click')}>Save</button>);
      await sim.click(screen.getByText('Save'));
    };
    await play(
      async () => body(order),
      { afterBody },
      () => order.push('afterEach'),
    );
    return order;
  };

  test('come between the body and the hooks that clean up', async () => {
    expect(await follow((order) => order.push('body'))).toEqual(['body', 'click', 'afterEach']);
  });

  test('do not follow a body that fails', async () => {
    expect(await follow(() => expect(1).toBe(2))).toEqual(['afterEach']);
  });
});
