import { webcrypto } from 'node:crypto';
import { once } from 'node:events';
import { readFile as readWithCallback } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer, get } from 'node:http';
import { connect } from 'node:net';
import { setTimeout as nodeSetTimeout } from 'node:timers';
import { setTimeout as sleep } from 'node:timers/promises';
import * as React from 'react';
import { check, simulate } from 'react-interleave';
import { expectNextRunToWork, failureOf, from } from '../../support';

const captured = setTimeout;
const hex = (buffer) => Buffer.from(buffer).toString('hex').slice(0, 8);

/** Shows what `work` resolves to, and when. */
class Worker extends React.Component {
  state = { text: 'waiting' };
  componentDidMount() {
    this.props.work().then((value) => this.setState({ text: `${value} at ${performance.now()}` }));
  }
  render() {
    return <p>{this.state.text}</p>;
  }
}

const doing = (work) => async (sim) => {
  await sim.render(<Worker work={work} />);
  await sim.settle();
};

const CONTROLLED = {
  'a captured setTimeout': [() => new Promise((done) => captured(done, 9000, 'rang')), 'rang at 9000'],
  "Node's setTimeout": [() => new Promise((done) => nodeSetTimeout(done, 9000, 'rang').unref()), 'rang at 9000'],
  'timers/promises': [() => sleep(9000, 'rang'), 'rang at 9000'],
  'an aborted sleep': [() => sleep(9000, 0, { signal: AbortSignal.timeout(5) }).catch((e) => e.code), 'ABORT_ERR at 5'],
  'fs/promises': [() => readFile(__filename, 'utf8').then((text) => text.slice(0, 6)), 'import at 0'],
  'a missing file': [() => readFile(`${__filename}.none`).catch((error) => error.code), 'ENOENT at 0'],
  'crypto.subtle': [() => crypto.subtle.digest('SHA-256', new ArrayBuffer(0)).then(hex), 'e3b0c442 at 0'],
  "Node's webcrypto": [() => webcrypto.subtle.digest('SHA-1', new Uint8Array()).then(hex), 'da39a3ee at 0'],
  'a refused digest': [
    () => crypto.subtle.digest('?', new Uint8Array()).catch((e) => e.name),
    'NotSupportedError at 0',
  ],
  'import()': [() => import('../../support').then(({ Counter }) => Counter.name), 'Counter at 0'],
};

test.each(Object.entries(CONTROLLED))('%s is part of the run', (_, [work, text]) =>
  simulate(async (sim) => {
    await doing(work)(sim);
    expect(document.body.textContent).toBe(text);
  }),
);

test('real work ends in the order in which it began, however long it takes', () =>
  simulate(async (sim) => {
    await sim.run('hash', () => {
      for (const size of [4_000_000, 1])
        crypto.subtle.digest('SHA-512', new Uint8Array(size)).then(() => sim.log(size));
    });
    expect(sim.logs).toEqual(['4000000', '1']);
  }));

from(16, () =>
  test('React.lazy shows its fallback, then its module', () =>
    simulate(async (sim) => {
      const Lazy = React.lazy(() => import('../../support').then(({ Counter }) => ({ default: Counter })));
      await sim.render(
        <React.Suspense fallback="wait">
          <Lazy />
        </React.Suspense>,
      );
      await sim.settle();
      expect(sim.trace.commits.map(({ text }) => text)).toEqual(['wait', '0']);
    })),
);

test('file I/O with a callback is named, and is no race', async () => {
  const work = () => new Promise((done) => readWithCallback(__filename, done));
  await expect(check(doing(work))).rejects.toThrow(/The app started file I\/O \(node:fs\) in the move/);
});

describe('a server', () => {
  const server = createServer();
  let connections = 0;
  let port = 0;
  beforeAll(async () => {
    await once(server.on('connection', () => connections++).listen(0, '127.0.0.1'), 'listening');
    ({ port } = server.address());
  });
  afterAll(() => server.close());

  test.each([
    ['opened a WebSocket to ws://127.0.0.1:', () => new WebSocket(`ws://127.0.0.1:${port}`)],
    ['opened an EventSource to http://127.0.0.1:', () => new EventSource(`http://127.0.0.1:${port}`)],
    ['opened a connection to 127.0.0.1:', () => get(`http://127.0.0.1:${port}`)],
  ])('is never reached by an app that %s', async (message, open) => {
    expect((await failureOf((sim) => sim.run('open', open))).message).toContain(`The app ${message}${port}`);
    await sleep(20);
    expect(connections).toBe(0);
  });

  test('gets nothing over a connection from before the run', async () => {
    const socket = connect(port, '127.0.0.1');
    const [[accepted]] = await Promise.all([once(server, 'connection'), once(socket, 'connect')]);
    const { message } = await failureOf((sim) => sim.run('send', () => socket.write('GET')));
    await once(socket.end().resume(), 'close');
    expect([message, accepted.bytesRead]).toEqual([expect.stringContaining('The app wrote to a connection'), 0]);
  });
});

test('timers from before a run wait for its end, and can still be cleared', async () => {
  const fired = [];
  const cleared = setTimeout(() => fired.push('cleared'), 15);
  const interval = setInterval(() => fired.push('interval'), 15);
  const rang = new Promise((done) => setTimeout(done, 15)).then(() => fired.push('timeout'));
  await simulate(async (sim) => {
    const before = [...fired];
    for (const end = process.uptime() + 0.05; process.uptime() < end; ) await sim.advance(1);
    expect(fired).toEqual(before);
    clearTimeout(cleared);
    clearInterval(interval);
    fired.length = 0;
  });
  await Promise.all([rang, sleep(10)]);
  expect(fired).not.toContain('cleared');
});

test('a scenario may await a timeout from before the run', () => {
  const rang = new Promise((done) => setTimeout(done, 20, 'rang'));
  return simulate(async () => expect(await rang).toBe('rang'));
});

const chain = () => void Promise.resolve().then(chain);
const requeue = () => queueMicrotask(requeue);
async function retry() {
  for (;;) await Promise.resolve().catch(() => {});
}

test.each([chain, requeue, retry])('an endless loop of microtasks is stopped: %p', async (loop) => {
  expect((await failureOf((sim) => sim.run('start', loop))).message).toContain('Endless loop of microtasks');
  await expectNextRunToWork();
});

test("structuredClone copies into the test's realm", () =>
  simulate(() => {
    const value = { list: [new Date(0), new Map([[1, new Set([/a/])]])], bytes: new Uint8Array([1]) };
    value.self = value;
    const copy = structuredClone(value);
    expect(copy).toStrictEqual(value);
    expect([copy.self === copy, copy.list[0] === value.list[0]]).toEqual([true, false]);
    expect(() => structuredClone({ hex })).toThrow('could not be cloned');
  }));

test('the state of the history is as it was, after a run', async () => {
  history.replaceState({ from: 'set-up' }, '');
  await simulate(() => history.pushState({ from: 'run' }, '', '/next'));
  expect([history.state, location.pathname]).toEqual([{ from: 'set-up' }, '/']);
});

test("React's advice on an uncaught error stays off the terminal, and the app's notices do not", async () => {
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
  const Broken = () => JSON.parse('{');
  await failureOf(async (sim) => {
    console.warn('mine');
    await sim.render(<Broken />);
  });
  expect(warn.mock.calls).toEqual([['mine']]);
  warn.mockRestore();
});
