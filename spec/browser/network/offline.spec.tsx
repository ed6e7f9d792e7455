import { check, screen, simulate } from 'react-interleave';
import { expectScriptToFail, outcomeOf } from './outcome';

test('going offline ends all that is on its way, though the network comes back at once', () =>
  simulate(async (sim) => {
    const ends = [];
    const note = (name) => (event) => ends.push(`${name} ${event.code ?? event.type ?? event.message}`);
    const server = sim.socket('/live');
    sim.http(({ url }) => (url.endsWith('/stream') ? new Response(new ReadableStream()) : new Promise(() => {})));
    new WebSocket('/live').onclose = note('socket');
    new EventSource('/live').onerror = note('source');
    fetch('/slow').catch(note('slow'));
    fetch('/stream')
      .then((response) => response.text())
      .catch(note('stream'));
    await sim.settle();
    fetch('/waiting').catch(note('waiting'));
    sim
      .service('save', () => 'saved')()
      .catch(note('service'));
    server.send('lost');
    await sim.offline();
    expect([navigator.onLine, server.peers.map(({ open }) => open)]).toEqual([false, [false, false]]);
    await sim.online();
    await sim.settle();
    expect(ends.sort()).toEqual([
      'service save#1 failed',
      'slow Failed to fetch',
      'socket 1006',
      'source error',
      'stream Failed to fetch',
      'waiting Failed to fetch',
    ]);
    expect(server.peers.map(({ open }) => open)).toEqual([false, false, true]);
  }));

test('while offline nothing reaches a server, and the next run is online', async () => {
  const handler = jest.fn();
  await simulate(async (sim) => {
    sim.http(handler);
    sim.socket('/live', handler);
    await sim.offline();
    new WebSocket('/live');
    const calls = [fetch('/a'), sim.service('save', handler)()];
    expect((await outcomeOf(sim, Promise.allSettled(calls))).map(({ status }) => status)).toEqual([
      'rejected',
      'rejected',
    ]);
  });
  expect([handler.mock.calls, navigator.onLine]).toEqual([[], true]);
});

test('a search goes offline before a reply, and the report and its script say so', async () => {
  let outcome = '';
  const save = () =>
    fetch('/save').then(
      () => (outcome = 'saved'),
      () => (outcome = 'lost'),
    );
  const verdict = () => expect(outcome).toBe('saved');
  function setUp(sim) {
    sim.http(() => 'ok');
    return sim.render(<button onClick={save}>Save</button>);
  }
  const { failure } = await check(async (sim) => {
    await setUp(sim);
    await sim.click(screen.getByRole('button'));
    await sim.offline();
    await sim.online();
    await sim.settle();
    verdict();
  });
  expect(failure.report).toMatch(/^Race found .*: the user .* before GET \/save#1 failed.*go offline/s);
  expect(failure.script).toContain('await sim.offline();');
  await expectScriptToFail(failure, setUp, verdict);
});
