// Whatever order a search finds among sockets, streams and faults, its token and its script give that order again.
import { check, screen, simulate, target } from 'react-interleave';
import { streamOf } from './outcome';

const AsyncFunction = (async () => {}).constructor;

async function setUp(sim) {
  const later = (value) => new Promise((resolve) => setTimeout(resolve, 20, value));
  sim.http(({ url }) =>
    url.endsWith('whole') ? 'w' : url.endsWith('slow') ? later(streamOf('s')) : streamOf('a', 'b'),
  );
  sim.socket('/live', (peer) => {
    peer.send('hello');
    peer.onMessage((data) => (data === 'bye' ? peer.close() : peer.send(data)));
  });
  const note = (name) => (event) => sim.log(name, event.data ?? event.type ?? String(event));
  const watch = (name, target, types) => types.map((type) => target.addEventListener(type, note(name)));
  const controller = new AbortController();
  async function start() {
    const socket = new WebSocket('/live');
    watch('socket', socket, ['open', 'message', 'close']);
    socket.onopen = () => ['hi', 'bye'].map((text) => socket.send(text));
    const xhr = new XMLHttpRequest();
    watch('xhr', xhr, ['readystatechange', 'loadend']);
    watch('upload', xhr.upload, ['loadend']);
    xhr.open('POST', '/whole');
    xhr.send('body');
    for (const path of ['/whole', '/stream', '/slow']) {
      const read = async ({ status, body }) => {
        sim.log(path, status);
        for await (const chunk of body ?? []) sim.log(path, chunk.length);
      };
      fetch(path, { signal: controller.signal }).then(read).catch(note(path));
    }
  }
  await sim.render(
    <div>
      <button onClick={start}>Start</button>
      <button onClick={() => controller.abort()}>Stop</button>
    </div>,
  );
}

test('a picked order is repeated by its token and by its script', async () => {
  const seed = target.major;
  const digest = (logs) => [...logs.join()].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 1009, seed);
  let first: string;
  const scenario = async (sim) => {
    await setUp(sim);
    await sim.click(screen.getByText('Start'));
    await sim.offline();
    await sim.online();
    await sim.click(screen.getByText('Stop'));
    await sim.settle();
    first ??= sim.logs.join();
    if (sim.logs.join() !== first && digest(sim.logs) % 7 === 0) throw new Error('This order was picked.');
  };
  const { failure } = await check(scenario, { seed, vary: ['replies', 'timers', 'react', 'faults'] });
  expect(failure.error.message).toBe('This order was picked.');
  expect((await check(scenario, { replay: failure.token })).failure.trace).toEqual(failure.trace);
  const { logs } = await simulate(async (sim) => {
    await setUp(sim);
    await new AsyncFunction('sim', 'screen', failure.script)(sim, screen);
  }, failure.scriptOptions);
  expect([failure.script, logs.map(({ text }) => text)]).toEqual([
    failure.script,
    failure.trace.logs.map(({ text }) => text),
  ]);
});
