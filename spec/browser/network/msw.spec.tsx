import { bypass, delay, graphql, HttpResponse, http, passthrough, sse, ws } from 'msw';
import { check, simulate } from 'react-interleave';
import { failureOf } from '../../support';
import { onOneTarget, outcomeOf } from './outcome';

const json = (sim, ...call) =>
  outcomeOf(
    sim,
    fetch(...call).then((reply) => reply.json()),
  );

const handlers = [
  http.get('/users/:id', ({ params }) => HttpResponse.json({ id: params.id })),
  http.post('https://api.example/notes', async ({ request }) =>
    HttpResponse.json(await request.json(), { status: 201 }),
  ),
  http.get('/slow', async () => {
    await delay(800);
    return HttpResponse.json('slow');
  }),
  http.get('/down', () => HttpResponse.error()),
  graphql.query('Me', ({ variables }) => HttpResponse.json({ data: { me: variables.name } })),
];

test('handlers work as they are', () =>
  simulate(async (sim) => {
    sim.http(handlers);
    expect(await json(sim, '/users/7')).toEqual({ id: '7' });
    expect(await json(sim, 'https://api.example/notes', { method: 'POST', body: '{"a":1}' })).toEqual({ a: 1 });
    expect((await json(sim, '/down')).message).toBe('Failed to fetch');
    const body = JSON.stringify({ query: 'query Me { me }', variables: { name: 'x' } });
    const headers = { 'content-type': 'application/json' };
    expect(await json(sim, '/graphql', { method: 'POST', headers, body })).toEqual({ data: { me: 'x' } });
    const before = sim.now;
    expect(await json(sim, '/slow')).toBe('slow');
    expect(sim.now - before).toBeGreaterThanOrEqual(800);
  }));

test('a later handler comes first, and one for a single use is new in each run', async () => {
  const once = http.get('/users/:id', () => HttpResponse.json('once'), { once: true });
  const result = await check(async (sim) => {
    sim.http(...handlers);
    sim.http(once);
    const both = Promise.all([1, 2].map((id) => fetch(`/users/${id}`).then((reply) => reply.json())));
    expect(await outcomeOf(sim, both)).toEqual(['once', { id: '2' }]);
  });
  expect(result).toMatchObject({ ok: true, exhausted: true });
  expect(result.runs).toBeGreaterThan(1);
});

test('passthrough does not reach a network', async () => {
  const error = await failureOf(async (sim) => {
    sim.http(http.get('/real', passthrough));
    await outcomeOf(sim, fetch('/real'));
  });
  expect(error.message).toContain(`No handler answered GET ${location.origin}/real`);
});

test('a generator starts again in each run', async () => {
  const job = http.get('/job', function* () {
    yield HttpResponse.json('queued');
    yield HttpResponse.json('running');
    return HttpResponse.json('done');
  });
  for (const calls of [2, 4, 1]) {
    await simulate(async (sim) => {
      sim.http(job);
      const states = [];
      while (states.length < calls) states.push(await json(sim, '/job'));
      expect(states).toEqual(['queued', 'running', 'done', 'done'].slice(0, calls));
    });
  }
});

test('a handler that throws answers with status 500', () =>
  simulate(async (sim) => {
    sim.http(http.get('/bug', () => JSON.parse('{')));
    const response = await outcomeOf(sim, fetch('/bug'));
    expect([response.status, (await outcomeOf(sim, response.json())).name]).toEqual([500, 'SyntaxError']);
  }));

test.each([
  ['never sent', ({ request }) => expect(request.method).toBe('never sent')],
  [`No handler answered GET ${location.origin}/a`, ({ request }) => fetch(bypass(request))],
])('but a failed expect, or a bypass, fails the run: %s', async (message, resolver) => {
  const error = await failureOf(async (sim) => {
    sim.http(http.get('/a', resolver));
    await outcomeOf(sim, fetch('/a'));
  });
  expect(error.message).toContain(message);
});

test("a handler's cookie is hidden from the app, and comes back with the next call", () =>
  simulate(async (sim) => {
    sim.http(
      http.post('/login', () => new HttpResponse(null, { headers: { 'set-cookie': 'session=1; HttpOnly' } })),
      http.get('/me', ({ cookies }) => HttpResponse.json(cookies)),
    );
    const { headers } = await outcomeOf(sim, fetch('/login', { method: 'POST' }));
    expect([headers.get('set-cookie'), document.cookie, await json(sim, '/me')]).toEqual([null, '', { session: '1' }]);
  }));

const chat = ws.link('wss://chat.test/:room');
const pushers = [
  chat.addEventListener('connection', ({ client, params }) => {
    client.send(`in ${params.room}`);
    client.addEventListener('message', ({ data }) =>
      data === 'leave' ? client.close(4000) : chat.broadcast(`${data} to ${chat.clients.size}`),
    );
  }),
  sse('/prices', async ({ client }) => {
    client.send({ data: { tea: 3 } });
    setTimeout(() => client.send({ event: 'sale', data: 'tea' }), 500);
  }),
];

test('ws handlers serve a WebSocket, and a link has only the clients of its run', async () => {
  for (const count of [2, 1]) {
    await simulate(async (sim) => {
      sim.http(handlers, pushers);
      const heard = [];
      const [socket] = Array.from({ length: count }, () => new WebSocket('wss://chat.test/tea'));
      socket.onmessage = socket.onclose = ({ data, code }) => heard.push(data ?? code);
      socket.onopen = () => ['hi', 'leave'].map((text) => socket.send(text));
      await sim.settle();
      expect(heard).toEqual(['in tea', `hi to ${count}`, 4000]);
    });
  }
});

onOneTarget(() => {
  test('sse handlers serve an EventSource, and a search orders both kinds', async () => {
    const orders = new Set();
    const { ok } = await check(
      async (sim) => {
        sim.http(pushers);
        const heard = [];
        const note = ({ data }) => heard.push(data);
        Object.assign(new EventSource('/prices'), { onmessage: note }).addEventListener('sale', note);
        new WebSocket('wss://chat.test/tea').onmessage = note;
        await sim.settle();
        orders.add(heard.join());
      },
      { maxRuns: 60 },
    );
    expect([ok, ...[...orders].sort()]).toEqual([
      true,
      'in tea,{"tea":3},tea',
      '{"tea":3},in tea,tea',
      '{"tea":3},tea,in tea',
    ]);
  });
});

test.each([
  ['the real server at wss://chat.test/tea', ({ server }) => server.connect()],
  ['never sent', ({ client }) => expect(client.url.href).toBe('never sent')],
  ['never sent', ({ client }) => client.addEventListener('message', ({ data }) => expect(data).toBe('never sent'))],
])('a ws handler fails the run: %s', async (message, listener) => {
  const error = await failureOf(async (sim) => {
    sim.http(chat.addEventListener('connection', listener));
    new WebSocket('wss://chat.test/tea').onopen = ({ target }) => target.send('hi');
    await sim.settle();
  });
  expect(error.message).toContain(message);
});

test.each([
  ['cannot be marked as unused', () => Object.assign(http.get('/a', Object), { isUsed: undefined })],
  ['cannot rewind its generator', () => Object.assign(http.get('/a', Object), { reset: null, wrapResolver() {} })],
  ['is of an unknown kind', () => Object.assign(ws.link('/a').addEventListener('connection', Object), { kind: 'ws' })],
])('a handler that %s fails the run, with the version of MSW', async (_, broken) => {
  const { message } = await failureOf(async (sim) => sim.http(broken()));

  expect(message).toContain(`does not work with msw ${require('msw/package.json').version}`);
});
