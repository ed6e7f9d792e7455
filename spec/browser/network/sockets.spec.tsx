import * as React from 'react';
import { check, screen, simulate } from 'react-interleave';
import { failureOf } from '../../support';
import { expectScriptToFail, onOneTarget, streamOf } from './outcome';

const ROOM = 'wss://chat.test/room';

function watched(connection, heard = []) {
  const note = ({ type, data, code }) => heard.push(data ?? (code ? `${type} ${code}` : type));
  for (const type of ['open', 'message', 'error', 'close', 'named']) connection.addEventListener(type, note);
  return [connection, heard];
}

test('each open, message and close is a move, which a script can make', () =>
  simulate(async (sim) => {
    const server = sim.socket(ROOM, (peer) => peer.send({ hello: peer.url }));
    const [socket, heard] = watched(new WebSocket(`${ROOM}?user=1`));
    await sim.resolve(ROOM);
    expect([heard.splice(0), sim.pending()]).toEqual([['open'], [`WebSocket ${ROOM}#1 message#1`]]);
    await sim.run('send', () => ['hi', new Uint8Array([7])].map((data) => socket.send(data)));
    expect(server.received).toEqual(['hi', new Uint8Array([7])]);
    server.send('bye');
    server.close(4000, 'over');
    server.send('unheard');
    await sim.resolve('socket message');
    expect(heard.splice(0)).toEqual([`{"hello":"${ROOM}?user=1"}`]);
    await sim.resolve('socket close');
    expect([heard, sim.pending(), server.peers.map(({ open }) => open)]).toEqual([['bye', 'close 4000'], [], [false]]);
  }));

test('the server hears of a close, and a rejected move loses the connection', () =>
  simulate(async (sim) => {
    const closes = [];
    sim.socket(/room/g, (peer) => {
      peer.onClose((...how) => closes.push(how));
      peer.send('first');
    });
    const [[refused, heard], [lost], [left]] = [[], [], []].map((_, __, [all]) => watched(new WebSocket(ROOM), all));
    await sim.reject('socket#1');
    await sim.resolve('socket#2');
    await sim.reject('socket message');
    await sim.settle();
    await sim.run('leave', () => left.close(4001, 'done'));
    await sim.settle();
    expect(heard).toEqual(['error', 'close 1006', 'open', 'close 1006', 'open', 'first', 'close 4001']);
    expect(closes).toEqual([
      [1006, ''],
      [1006, ''],
      [4001, 'done'],
    ]);
    expect([refused, lost, left].map(({ readyState }) => readyState)).toEqual([3, 3, 3]);
  }));

onOneTarget(() => {
  test.each([
    ['WebSocket', (path) => new WebSocket(path)],
    ['EventSource', (path) => new EventSource(path)],
  ])('messages keep their order on one %s, and take any between two', async (_, connect) => {
    const orders = new Set();
    await check(
      async (sim) => {
        sim.socket(/\/(ab|12)$/, (peer) => [...peer.url.slice(-2)].map((text) => peer.send(text)));
        let order = '';
        for (const path of ['/ab', '/12']) connect(path).onmessage = ({ data }) => (order += data);
        await sim.settle();
        orders.add(order);
      },
      { vary: ['replies'] },
    );
    expect([...orders].sort()).toEqual(['12ab', '1a2b', '1ab2', 'a12b', 'a1b2', 'ab12']);
  });
});

test('what two sockets send can cross on the way to the server', async () => {
  const orders = new Set();
  await check(async (sim) => {
    const { received } = sim.socket(ROOM);
    const [one, two] = [new WebSocket(ROOM), new WebSocket(ROOM)];
    await sim.manual(async () => {
      await sim.resolve('socket');
      await sim.resolve('socket');
    });
    await sim.run('send', () => [one.send('a'), one.send('b'), two.send('1')]);
    await sim.settle();
    orders.add(received.join(''));
  });
  expect([...orders].sort()).toEqual(['1ab', 'a1b', 'ab1']);
});

test('an EventSource gets named events, and connects again with its last id', () =>
  simulate(async (sim) => {
    const server = sim.socket('/live', (peer) => peer.send(`after\n${peer.lastEventId}`, { event: 'named', id: 7 }));
    const [, heard] = watched(new EventSource('/live'));
    await sim.settle();
    server.close();
    await sim.settle();
    expect(heard).toEqual(['open', 'after\n', 'error', 'open', 'after\n7']);
    expect(sim.now).toBeGreaterThan(3000);
  }));

test('closing an EventSource aborts the request that a handler got', () =>
  simulate(async (sim) => {
    const signals = [];
    sim.http(({ signal }) => {
      signals.push(signal);
      return new Response(new ReadableStream(), { headers: { 'content-type': 'text/event-stream' } });
    });
    new EventSource('/live').onopen = ({ target }) => target.close();
    await sim.settle();
    expect(signals.map(({ aborted }) => aborted)).toEqual([true]);
  }));

test('outside a run, an EventSource reads what fetch gives', async () => {
  const response = new Response('data: a\n\n', { headers: { 'content-type': 'text/event-stream' } });
  const mock = jest.spyOn(globalThis, 'fetch').mockResolvedValue(response);
  const [source, heard] = watched(new EventSource('/live'));
  await new Promise((resolve) => (source.onerror = resolve));
  source.close();
  mock.mockRestore();
  expect(heard).toEqual(['open', 'a', 'error']);
});

test('a report shows the messages, and its script sends those of the scenario', async () => {
  class Counter extends React.Component {
    state = { text: 'none' };
    componentDidMount() {
      new WebSocket(ROOM).onmessage = ({ data }) => this.setState({ text: data });
    }
    render() {
      return <button onClick={() => this.setState({ text: 'cleared' })}>{this.state.text}</button>;
    }
  }
  const verdict = () => expect(document.body.textContent).toBe('cleared');
  const setUp = async (sim) => [sim.socket(ROOM), await sim.render(<Counter />)];
  const { failure } = await check(async (sim) => {
    const [server] = await setUp(sim);
    await sim.settle();
    server.send('news');
    await sim.click(screen.getByRole('button'));
    await sim.settle();
    verdict();
  });
  expect(failure.report).toContain(`before WebSocket ${ROOM}#1 message#1 came`);
  expect(failure.script).toContain(`sim.socket('${ROOM}').peers[0].send('news');`);
  await expectScriptToFail(failure, setUp, verdict);
});

test.each([
  [`opened a WebSocket to ${ROOM}, `, (sim) => [sim.socket('/other'), new WebSocket(ROOM)]],
  ['opened an EventSource to http://localhost/live, ', () => new EventSource('/live')],
  ['No handler answered GET http://localhost/live', (sim) => [sim.http(() => undefined), new EventSource('/live')]],
  [
    'EventSource to http://localhost/live, and the handler',
    (sim) => [sim.http(() => streamOf('a')), new EventSource('/live')],
  ],
])('a socket that nobody serves fails the run, though the app catches it: %s', async (message, open) => {
  const error = await failureOf(async (sim) => {
    await (async () => open(sim))().catch(() => {});
    await sim.settle();
  });
  expect(error.message).toContain(message);
});

test.each([
  ['sim.socket needs a URL or a RegExp, but got 80', (sim) => sim.socket(80)],
  ['sim.socket needs a function of a peer', (sim) => sim.socket(ROOM, 'hi')],
  ['send needs text, bytes or a value for JSON, but got undefined', (sim) => sim.socket(ROOM).send()],
  ['close needs a code from 1000', (sim) => sim.socket(ROOM).close('bye')],
  ['listener must be a function', (sim) => sim.socket(ROOM, (peer) => peer.onMessage())],
  [
    'Expected: "token"',
    (sim) => sim.socket(ROOM, (peer) => peer.onMessage(async (data) => expect(data).toBe('token'))),
  ],
])('a mistake of the server fails the run: %s', async (message, serve) => {
  const error = await failureOf(async (sim) => {
    serve(sim);
    new WebSocket(ROOM).onopen = ({ target }) => target.send('hi');
    await sim.settle();
  });
  expect(require('node:util').stripVTControlCharacters(error.message)).toContain(message);
});

test('a socket that outlives its run names the remedy', async () => {
  let socket: WebSocket;
  await simulate(async (sim) => {
    sim.socket(ROOM);
    socket = new WebSocket(ROOM);
    await sim.settle();
  });
  expect((await failureOf((sim) => sim.run('send', () => socket.send('a')))).message).toContain('sim.fresh');
});

test("a project's own fake answers until sim.socket is called, and is put back", async () => {
  const { WebSocket: own } = globalThis;
  const Fake = (globalThis.WebSocket = class {});
  await simulate(async (sim) => {
    sim.http(() => 'text');
    expect(new WebSocket(ROOM)).toBeInstanceOf(Fake);
    sim.socket(ROOM);
    expect(new WebSocket(ROOM)).toBeInstanceOf(own);
  });
  expect(WebSocket).toBe(Fake);
  globalThis.WebSocket = own;
});
