import * as React from 'react';
import { check, screen } from 'react-interleave';
import { expectScriptToFail, onOneTarget } from './outcome';

const shown = () => screen.getByRole('status').textContent;

/** Each calls `onHeaders`, and goes on to the body if that returns true. */
const CLIENTS = {
  'text()': (url, onHeaders, onBody) => fetch(url).then((response) => onHeaders() && response.text().then(onBody)),
  'a reader': (url, onHeaders, onBody) =>
    fetch(url).then(async ({ body }) => {
      if (onHeaders()) onBody(new TextDecoder().decode((await body.getReader().read()).value));
    }),
  XHR(url, onHeaders, onBody) {
    const xhr = new XMLHttpRequest();
    xhr.onreadystatechange = () => xhr.readyState === 2 && !onHeaders() && xhr.abort();
    xhr.onload = () => onBody(xhr.responseText);
    xhr.open('GET', url);
    xhr.send();
  },
};

class Search extends React.Component {
  state = { result: '' };
  change = ({ target: { value } }) => {
    const isLatest = () => this.latest === value;
    this.latest = value;
    this.props.get(
      `/search?q=${value}`,
      isLatest,
      (result) => (isLatest() || !this.props.fixed) && this.setState({ result }),
    );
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

function setUp(sim, props, handler = ({ url }) => new URL(url).searchParams.get('q')) {
  sim.http(handler);
  return sim.render(<Search {...props} />);
}

const verdict = () => expect(shown()).toBe('ab');

const typing = (props, handler?) => async (sim) => {
  await setUp(sim, props, handler);
  await sim.type(screen.getByRole('textbox'), 'ab');
  await sim.settle();
  verdict();
};

onOneTarget(() => {
  test.each(Object.entries(CLIENTS))(
    'an input comes between the headers and the body, read with %s',
    async (_, get) => {
      const { failure } = await check(typing({ get }));
      expect(failure.report).toContain('GET /search#1 body came');
      await expectScriptToFail(failure, (sim) => setUp(sim, { get }), verdict);
      expect(await check(typing({ get, fixed: true }))).toMatchObject({ ok: true, exhausted: true });
    },
  );
});

test('a report shows the query and the status of each call', async () => {
  const get = (url, _, onBody) => fetch(url).then(({ ok }) => onBody(ok ? 'ab' : 'refused'));
  const { failure } = await check(
    typing({ get }, ({ url }) => new Response(null, { status: url.endsWith('=a') ? 401 : 200 })),
  );
  for (const detail of ['with ?q=ab', 'status 200 for ?q=ab', 'status 401 for ?q=a'])
    expect(failure.report).toContain(detail);
});

test('a search with faults answers with status 500, and so does its script', async () => {
  const get = (url, _, onBody) =>
    fetch(url).then(
      ({ status }) => onBody(status === 500 ? 'broken' : 'ab'),
      () => onBody('ab'),
    );
  const { failure } = await check(typing({ get }), { vary: ['faults'] });
  expect(failure.report).toMatch(/^Race found .*: GET \/search#2 failed with status 500\./);
  expect(failure.script).toContain("await sim.resolve('GET /search#2', new Response(null, { status: 500");
  await expectScriptToFail(failure, (sim) => setUp(sim, { get }), verdict);
  expect((await check(typing({ get }), { replay: failure.token })).failure.trace).toEqual(failure.trace);
});
