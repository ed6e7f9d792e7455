// Libraries for sockets, streams and caches, as they are published.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { check, screen, target } from 'react-interleave';
import { loadPackages } from 'react-interleave/packages';
import { failureOf } from '../../support';
import { onOneTarget, streamOf } from './outcome';

const shown = () => screen.getByRole('status').textContent;

/** A few schedules, in none of which a library may throw or warn. */
async function passes(scenario, options?) {
  const { failure } = await check(scenario, { failOn: ['error', 'warning'], maxRuns: 8, ...options });
  expect(failure?.report).toBeUndefined();
}

/** As much of a socket.io server as one client needs: it answers each `say` with a `said`, over polling or a socket. */
function serveSocketIo(sim) {
  const handshake = (upgrades) =>
    `0${JSON.stringify({ sid: 's', upgrades, pingInterval: 1e6, pingTimeout: 1e6, maxPayload: 1e6 })}`;
  function answer(packet, send) {
    if (packet === '40') send('40{"sid":"c"}');
    if (packet.startsWith('42')) send(packet.replace('say', 'said'));
  }
  const outbox = [];
  let nudges = 0;
  let wake = () => {};
  let send = (packet) => wake(outbox.push(packet));
  sim.http(async (request) => {
    if (!request.url.includes('sid=')) return handshake(['websocket']);
    if (request.method === 'POST') for (const packet of (await request.text()).split('\x1e')) answer(packet, send);
    else if (outbox.length === 0) await new Promise((resolve) => (wake = resolve));
    return request.method === 'POST' ? 'ok' : outbox.splice(0).join('\x1e');
  });
  return sim.socket('wss://chat.test/socket.io/', (peer) => {
    if (!peer.url.includes('sid=')) peer.send(handshake([]));
    peer.onMessage((packet) => {
      if (packet === '2probe') {
        peer.send('3probe');
        // The client switches only once its last poll is over.
        nudges = setInterval(() => send('6'), 100);
      } else if (packet === '5') {
        clearInterval(nudges);
        send = peer.send;
      } else answer(packet, peer.send);
    });
  });
}

onOneTarget(() => {
  const loadSockets = loadPackages({ 'socket.io-client': '4.8.4' });

  test.each([[['websocket']], [['polling', 'websocket']]])('socket.io-client talks over %j', (transports) =>
    passes(async (sim) => {
      const server = serveSocketIo(sim);
      const socket = loadSockets('socket.io-client').io('https://chat.test', {
        transports,
        forceNew: true,
      });
      const heard = [];
      socket.on('said', (text) => heard.push(text));
      await sim.settle();
      await sim.run('say', () => socket.emit('say', 'hi'));
      await sim.until(() => heard.length > 0);
      expect([heard, server.received.at(-1)]).toEqual([['hi'], '42["say","hi"]']);
    }),
  );

  test("socket.io-client's build for Node is named, with the remedy", async () => {
    const { io } = loadSockets('./node_modules/socket.io-client/build/cjs');
    const server = createServer();
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const connect = () => io(`http://127.0.0.1:${server.address().port}`, { forceNew: true });
    const { message } = await failureOf((sim) => sim.run('connect', connect)).finally(() => server.close());
    expect(message).toContain("map 'socket.io-client' to 'socket.io-client/dist/socket.io.js'");
  });
});

const ReconnectingWebSocket = loadPackages({ 'reconnecting-websocket': '4.4.0' })('reconnecting-websocket');

test('reconnecting-websocket comes back after the network, and sends what it has kept', () =>
  passes(async (sim) => {
    const server = sim.socket('wss://chat.test/room');
    const socket = new ReconnectingWebSocket('wss://chat.test/room', [], { connectionTimeout: 1e6 });
    await sim.until(() => socket.readyState === WebSocket.OPEN);
    await sim.offline();
    await sim.advance(10_000);
    await sim.run('say', () => socket.send('kept'));
    await sim.online();
    await sim.until(() => server.received.length > 0);
    expect([server.received, server.peers.map(({ open }) => open)]).toEqual([['kept'], [false, true]]);
  }));

// Today's releases need React 18.
if (target.concurrent) {
  const load = loadPackages({ '@tanstack/react-query': '5.108.9', swr: '2.3.6' });
  const { default: useSWR, SWRConfig } = load('swr');
  const { QueryClient, QueryClientProvider, useQuery } = load('@tanstack/react-query');
  const read = () => fetch('/version').then((response) => response.text());
  const BySwr = () => <output>{useSWR('version', read).data}</output>;
  const ByQuery = () => <output>{useQuery({ queryKey: ['version'], queryFn: read }).data}</output>;

  test.each([
    [
      'SWR',
      () => (
        <SWRConfig value={{ provider: () => new Map() }}>
          <BySwr />
        </SWRConfig>
      ),
    ],
    [
      'TanStack Query',
      () => (
        <QueryClientProvider client={new QueryClient()}>
          <ByQuery />
        </QueryClientProvider>
      ),
    ],
  ])('%s fetches again on reconnect', (_, app) =>
    passes(async (sim) => {
      let version = 'old';
      sim.http(() => version);
      await sim.render(app());
      await sim.until(() => shown() === 'old');
      await sim.offline();
      version = 'new';
      await sim.advance(10_000);
      expect(shown()).toBe('old');
      await sim.online();
      await sim.settle();
      expect(shown()).toBe('new');
    }),
  );

  const { useChat } = loadPackages({ '@ai-sdk/react': '2.0.280', zod: '4.1.12' })('@ai-sdk/react');
  function Chat() {
    const { messages, sendMessage, stop, status } = useChat();
    const answer = messages.find(({ role }) => role === 'assistant')?.parts.map(({ text }) => text);
    return (
      <div>
        <button onClick={() => sendMessage({ text: 'Tea?' })}>Ask</button>
        <button onClick={stop}>Stop</button>
        <output>{`${status}: ${answer ?? ''}`}</output>
      </div>
    );
  }

  test("the AI SDK's useChat streams an answer, and can be stopped after any word", async () => {
    const endings = new Set();
    const deltas = ['Yes', ' please'].map((delta) => ({ type: 'text-delta', id: 't', delta }));
    const events = [{ type: 'text-start', id: 't' }, ...deltas, { type: 'text-end', id: 't' }];
    await passes(
      async (sim) => {
        sim.http(() => streamOf(...events.map((event) => `data: ${JSON.stringify(event)}\n\n`)));
        await sim.render(<Chat />);
        await sim.click(screen.getByText('Ask'));
        await sim.click(screen.getByText('Stop'));
        await sim.settle();
        endings.add(shown());
      },
      { vary: ['replies'], maxRuns: 30 },
    );
    expect([...endings].sort()).toEqual(['ready: ', 'ready: Yes', 'ready: Yes please']);
  });
}
