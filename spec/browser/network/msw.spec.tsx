import { delay, graphql, HttpResponse, http, passthrough } from 'msw';
import { check, simulate } from 'react-interleave';
import { failureOf } from '../../support';
import { outcomeOf } from './outcome';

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
  expect(error.message).toContain('No handler answered GET http://localhost/real');
});
