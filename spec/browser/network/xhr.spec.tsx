import axios from 'axios';
import { check, simulate } from 'react-interleave';
import { failureOf } from '../../support';
import { onOneTarget, outcomeOf } from './outcome';

function watched(method, url, fields = {}) {
  const xhr = Object.assign(new XMLHttpRequest(), fields);
  const events = [];
  for (const type of ['readystatechange', 'loadstart', 'progress', 'load', 'error', 'abort', 'timeout', 'loadend']) {
    xhr.addEventListener(type, () => events.push(type === 'readystatechange' ? xhr.readyState : type));
  }
  xhr.open(method, url);
  return { xhr, events };
}

test('a reply gives the events of the standard', () =>
  simulate(async (sim) => {
    sim.http(() => Response.json({ a: 1 }, { status: 201, headers: { 'X-Id': '7' } }));
    const { xhr, events } = watched('POST', '/items', { responseType: 'json' });
    xhr.send('body');
    expect([events.splice(0), sim.pending()]).toEqual([[1, 'loadstart'], ['POST /items#1']]);
    await sim.resolve('POST /items');
    expect(events).toEqual([2, 3, 'progress', 4, 'load', 'loadend']);
    expect([xhr.status, xhr.response, xhr.getResponseHeader('x-id')]).toStrictEqual([201, { a: 1 }, '7']);
    expect(xhr).toBeInstanceOf(XMLHttpRequest);
  }));

test.each([
  ['error', (sim) => sim.reject('/a')],
  ['abort', (sim, xhr) => sim.run('abort', () => xhr.abort())],
  ['timeout', (sim) => sim.advance(100)],
])('a call can end with %s', (type, end) =>
  simulate(async (sim) => {
    sim.http(() => 'text');
    const { xhr, events } = watched('GET', '/a', { timeout: 100 });
    xhr.send();
    await end(sim, xhr);
    expect([events, xhr.status, sim.pending()]).toEqual([[1, 'loadstart', 4, type, 'loadend'], 0, []]);
  }),
);

test('a synchronous call is refused', async () => {
  const error = await failureOf(async () => {
    const xhr = new XMLHttpRequest();
    xhr.open('GET', '/a', false);
    xhr.send();
  });
  expect(error.message).toContain('GET http://localhost/a is a synchronous XHR');
});

describe.each(['xhr', 'fetch'])('axios over %s', (adapter) => {
  const client = axios.create({ adapter, baseURL: 'https://api.example' });

  test('sends and receives JSON, and rejects for a status', () =>
    simulate(async (sim) => {
      sim.http(async (request) => (request.method === 'POST' ? request.json() : new Response('gone', { status: 410 })));
      expect((await outcomeOf(sim, client.post('/echo', { a: [1] }))).data).toStrictEqual({ a: [1] });
      expect((await outcomeOf(sim, client.get('/x'))).response).toMatchObject({ status: 410, data: 'gone' });
    }));

  test('cancels, and times out on virtual time', () =>
    simulate(async (sim) => {
      sim.http(() => 'late');
      const controller = new AbortController();
      const cancelled = client.get('/a', { signal: controller.signal }).catch((error) => error);
      const slow = client.get('/b', { timeout: 3000 }).catch((error) => error);
      await sim.run('abort', () => controller.abort());
      expect([axios.isCancel(await cancelled), sim.pending()]).toEqual([true, ['GET https://api.example/b#1']]);
      await sim.advance(3000);
      expect((await slow).message).toMatch(/timeout of 3000 ?ms/);
    }));

  onOneTarget(() => {
    test('three calls have 3! orders', async () => {
      const orders = new Set();
      const result = await check(
        async (sim) => {
          sim.http(({ url }) => url.at(-1));
          let order = '';
          for (const name of 'abc') client.get(`/${name}`).then(({ data }) => (order += data));
          await sim.settle();
          orders.add(order);
        },
        { vary: ['replies'] },
      );
      // Over fetch, the headers and the body of each are two moves: 6! / 2³ schedules.
      expect([result.runs, result.exhausted, orders.size]).toEqual([adapter === 'xhr' ? 6 : 90, true, 6]);
    });
  });
});
