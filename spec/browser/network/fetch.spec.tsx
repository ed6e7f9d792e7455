import * as React from 'react';
import { check, screen, simulate } from 'react-interleave';
import { failureOf } from '../../support';
import { outcomeOf } from './outcome';

class Search extends React.Component {
  state = { result: '' };
  change = async ({ target: { value } }) => {
    if (this.props.aborts) this.controller?.abort();
    this.controller = new AbortController();
    try {
      const response = await fetch(`/search?q=${value}`, { signal: this.controller.signal });
      this.setState(await response.json());
    } catch (error) {
      if (error.name !== 'AbortError') this.setState({ result: error.message });
    }
  };
  render() {
    return (
      <div>
        <input onChange={this.change} />
        <output>{this.state.result}</output>
      </div>
    );
  }
}

const searching = (props, options?) => async (sim) => {
  sim.http(
    (request) => ({ result: `${new URL(request.url).searchParams.get('q')} result` }),
    ...(options ? [options] : []),
  );
  await sim.render(<Search {...props} />);
  await sim.type(screen.getByRole('textbox'), 'ab');
  await sim.settle();
  expect(screen.getByRole('status').textContent).toBe('ab result');
};

test('finds a stale reply, and passes the fix that aborts it', async () => {
  const { failure } = await check(searching({}));
  expect(failure.report).toContain('GET /search#2 was answered before GET /search#1');
  expect(await check(searching({ aborts: true }))).toMatchObject({ ok: true, exhausted: true });
  expect(await check(searching({}, { ordered: true }))).toMatchObject({ ok: true, exhausted: true });
});

test('a fault is the TypeError of a lost connection', async () => {
  const { failure } = await check(searching({ aborts: true }), { vary: ['faults'] });
  expect(failure.error.message).toContain('Failed to fetch');
});

test('carries the method, headers and body there, and the status, headers and body back', () =>
  simulate(async (sim) => {
    sim.http(async (request) => {
      const seen = [request.method, request.url, request.headers.get('x-key'), await request.json()];
      return Response.json(seen, { status: 418, statusText: 'Teapot', headers: { 'x-left': '3' } });
    });
    const reply = fetch('/tea?kind=green', { method: 'PUT', headers: { 'X-Key': 'k' }, body: '{"cups":2}' });
    const response = await outcomeOf(sim, reply);
    expect([response.ok, response.status, response.statusText]).toEqual([false, 418, 'Teapot']);
    expect([response.headers.get('X-Left'), response.url]).toEqual(['3', 'http://localhost/tea?kind=green']);
    expect(response).toBeInstanceOf(Response);
    expect(await response.json()).toStrictEqual(['PUT', 'http://localhost/tea?kind=green', 'k', { cups: 2 }]);
    await expect(response.json()).rejects.toThrow(/already|unusable/);
  }));

test("takes jsdom's kinds of body", () =>
  simulate(async (sim) => {
    const form = new FormData();
    form.append('title', 'Café');
    form.append('file', new File(['abc'], 'a.txt', { type: 'text/plain' }));
    sim.http(async (request) => {
      if (!request.url.endsWith('/form')) return `${request.headers.get('content-type')} ${await request.text()}`;
      const got = await request.formData();
      return `${got.get('title')} ${got.get('file').name} ${got.get('file').size}`;
    });
    const send = (url, body) =>
      outcomeOf(
        sim,
        fetch(url, { method: 'POST', body }).then((reply) => reply.text()),
      );
    expect(await send('/form', form)).toBe('Café a.txt 3');
    expect(await send('/', new URLSearchParams({ a: '1 2' }))).toBe(
      'application/x-www-form-urlencoded;charset=UTF-8 a=1+2',
    );
    expect(await send('/', new Blob(['hi'], { type: 'text/csv' }))).toBe('text/csv hi');
    expect(await send('/', new Uint8Array([104, 105]))).toBe('null hi');
  }));

test('the script answers a call by any of its names, with a value of its own', () =>
  simulate(async (sim) => {
    sim.http(() => 'usual');
    const texts = [];
    for (const url of ['/a?x=1', '/a?x=2', 'https://api.example/b', '/c']) {
      fetch(url)
        .then((reply) => reply.text())
        .then(
          (text) => texts.push(text),
          (error) => texts.push(error.message),
        );
    }
    expect(sim.pending()).toEqual(['GET /a#1', 'GET /a#2', 'GET https://api.example/b#1', 'GET /c#1']);
    await sim.resolve('/a?x=2', { own: true });
    await sim.reject('http#4');
    await sim.resolve('https://api.example/b');
    await sim.resolve('GET /a#1', new Response('made'));
    expect(texts).toEqual(['{"own":true}', 'Failed to fetch', 'usual', 'made']);
  }));

test('an abort rejects with its reason, and withdraws the request', () =>
  simulate(async (sim) => {
    sim.http(() => 'late');
    const controller = new AbortController();
    const reply = fetch('/a', { signal: controller.signal }).catch((error) => error);
    await sim.run('abort', () => controller.abort());
    expect([(await reply).name, sim.pending()]).toEqual(['AbortError', []]);
    await expect(fetch('/b', { signal: AbortSignal.abort('why') })).rejects.toBe('why');
  }));

test('an abort between the headers and the body rejects the body', () =>
  simulate(async (sim) => {
    sim.http(() => 'body');
    const controller = new AbortController();
    const text = fetch('/a', { signal: controller.signal }).then((response) => {
      controller.abort();
      return response.text();
    });
    expect((await outcomeOf(sim, text)).name).toBe('AbortError');
  }));

test('follows redirects, up to a bound', () =>
  simulate(async (sim) => {
    sim.http(({ url, method }) =>
      url.endsWith('/new') ? method : Response.redirect(url.endsWith('/old') ? '/new' : url, 303),
    );
    const response = await outcomeOf(sim, fetch('/old', { method: 'POST', body: 'x' }));
    expect([response.redirected, response.url, await response.text()]).toEqual([true, 'http://localhost/new', 'GET']);
    expect((await outcomeOf(sim, fetch('/loop'))).message).toBe('Failed to fetch');
  }));

test('one Response can answer many calls, and a stream can be read in chunks', () =>
  simulate(async (sim) => {
    const shared = new Response('same');
    sim.http(() => shared);
    expect(
      await outcomeOf(
        sim,
        fetch('/a').then((reply) => reply.text()),
      ),
    ).toBe('same');
    const chunk = await outcomeOf(
      sim,
      fetch('/a').then((reply) => reply.body.getReader().read()),
    );
    expect(new TextDecoder().decode(chunk.value)).toBe('same');
  }));

test("a handler may wait on the run's clock", () =>
  simulate(async (sim) => {
    sim.http(() => new Promise((resolve) => setTimeout(resolve, 500, 'slow')));
    expect(
      await outcomeOf(
        sim,
        fetch('/a').then((reply) => reply.text()),
      ),
    ).toBe('slow');
    expect(sim.now).toBeGreaterThanOrEqual(500);
  }));

test('with transit, two saves can cross', async () => {
  const saving = (options) => async (sim) => {
    let stored = '';
    sim.http(async (request) => (stored = await request.text()), options);
    for (const body of ['first', 'second']) fetch('/note', { method: 'PUT', body });
    await sim.settle();
    expect(stored).toBe('second');
  };
  expect((await check(saving({}))).ok).toBe(true);
  expect((await check(saving({ transit: true }))).failure.report).toMatch(/PUT \/note#2 reached the server before/);
});

test('a call that no handler answers fails the run and names its URL, even if the app catches it', async () => {
  const calling = (handler?) => async (sim) => {
    if (handler) sim.http(handler);
    await sim.run('call', () => fetch('https://api.example/users?id=1').catch(() => {}));
    await sim.settle();
  };
  const message = 'No handler answered GET https://api.example/users?id=1';
  expect((await failureOf(calling())).message).toContain(message);
  expect(
    (
      await failureOf(
        calling(() => undefined),
        { failOn: [] },
      )
    ).message,
  ).toContain(message);
  expect((await failureOf(calling('/users'))).message).toContain('sim.http needs a function of a Request');
});

test("a project's own mock of fetch answers until sim.http is called, and is put back", async () => {
  const mock = jest.spyOn(globalThis, 'fetch').mockResolvedValue('mocked');
  await simulate(async (sim) => {
    expect(await fetch('/a')).toBe('mocked');
    sim.http(() => 'handled');
    expect(
      await outcomeOf(
        sim,
        fetch('/a').then((reply) => reply.text()),
      ),
    ).toBe('handled');
  });
  expect(globalThis.fetch).toBe(mock);
  mock.mockRestore();
});
