import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as React from 'react';
import { roam, simulate } from 'react-interleave';
import { failureOf } from '../../support';

const directory = mkdtempSync(join(tmpdir(), 'interleave-spec-'));
afterAll(() => rmSync(directory, { recursive: true }));
let files = 0;

function save(content, name = `${++files}.har`) {
  writeFileSync(join(directory, name), content);
  return join(directory, name);
}

/** An entry as browsers save it, for a line such as `GET /items`. */
function entry(line, reply, { body, request, response, content, ...rest } = {}) {
  const [method, address] = line.split(' ');
  const text = typeof reply === 'string' ? reply : JSON.stringify(reply);
  return {
    request: {
      ...{ method, url: new URL(address, 'http://localhost:5173').href, headers: [] },
      ...(body && { postData: { text: JSON.stringify(body) } }),
      ...request,
    },
    response: {
      status: 200,
      headers: [],
      content: { size: 9, mimeType: 'application/json', text, ...content },
      ...response,
    },
    ...rest,
  };
}
const harOf = (...entries) => JSON.stringify({ log: { version: '1.2', entries } });
const header = (name, value) => ({ name, value });

/** Makes the requests one after another, and gives the texts of their replies with what `sim.har` counted. */
async function ask(file, requests, options?) {
  const result = { texts: [], responses: [] };
  await simulate(async (sim) => {
    result.use = sim.har(file, options);
    for (const request of requests) {
      const [line, body] = [request].flat();
      const [method, url] = line.split(' ');
      const response = await fetch(url, { method, body: JSON.stringify(body) });
      result.responses.push(response);
      result.texts.push(await response.text());
    }
    result.cookie = document.cookie;
  });
  return result;
}

test('a request gets the same request’s reply, then that of its path, then that of its shape', async () => {
  const file = save(
    harOf(
      entry('GET /items?page=1&sort=name', 'first'),
      entry('GET /items?page=2&sort=name', 'second'),
      entry('GET /items/3', 'three'),
      entry('GET /profiles/ann', 'ann'),
      entry('POST /search', 'tea', { body: { word: 'tea', limit: 5 } }),
      entry('POST /search', 'jam', { body: { word: 'jam', limit: 5 } }),
    ),
  );
  const exact = await ask(file, ['GET /items?sort=name&page=2', ['POST /search', { limit: 5, word: 'jam' }]]);
  expect(exact).toMatchObject({ texts: ['second', 'jam'], use: { inexact: 0 } });
  const alike = await ask(file, [
    'GET /items?page=2',
    ['POST /search', { word: 'jam' }],
    'GET /items/7',
    'GET /profiles/bob',
  ]);
  expect(alike).toMatchObject({ texts: ['second', 'jam', 'three', 'ann'], use: { inexact: 4, unmatched: [] } });
});

test.each([
  ['GET /items/export', {}],
  ['DELETE /items/3', {}],
  ['GET /users/3', {}],
  ['GET /items/7', { match: 'path' }],
  ['GET /items/3?full', { match: 'exact' }],
])('%s with %j has no match', async (line, options) => {
  const file = save(harOf(entry('GET /items/3', 'three')));
  let use = {};
  const [method, url] = line.split(' ');
  const error = await failureOf(async (sim) => {
    use = sim.har(file, options);
    await fetch(url, { method });
  });
  expect(error.message).toContain(`No handler answered ${method} http://localhost${url}`);
  expect(use.unmatched).toEqual([line.replace('?full', '')]);
});

test('a read gives its later reply once the write between them is sent, and each run starts anew', async () => {
  const at = (second) => ({ startedDateTime: `2025-01-01T00:00:0${second}Z` });
  const file = save(
    harOf(
      entry('GET /items', 'two', at(1)),
      entry('GET /items', 'one', at(3)),
      entry('DELETE /items/3', 'gone', at(2)),
      entry('POST /other', 'done', at(4)),
    ),
  );
  const reads = (...lines) => ask(file, ['GET /items', 'GET /items', ...lines, 'GET /items']);
  expect((await reads('DELETE /items/3')).texts).toEqual(['two', 'two', 'gone', 'one']);
  expect((await reads('POST /other')).texts).toEqual(['two', 'two', 'done', 'two']);
  expect((await reads('DELETE /items/7')).texts).toEqual(['two', 'two', 'gone', 'two']);
});

test('a poll gets its recorded replies in turn, and GraphQL operations are told apart', async () => {
  const operation = (name, id) => ({ operationName: name, query: `query ${name} { id }`, variables: { id } });
  const file = save(
    harOf(
      ...['busy', 'done'].map((state) => entry('GET /job', state)),
      ...['User', 'Team'].map((name, id) => entry('POST /graphql', name, { body: operation(name, id) })),
    ),
  );
  const { texts } = await ask(file, ['GET /job', 'GET /job', 'GET /job', ['POST /graphql', operation('Team', 0)]]);
  expect(texts).toEqual(['busy', 'done', 'done', 'Team']);
});

test('a handler of sim.http goes first, whichever was given first', () =>
  simulate(async (sim) => {
    sim.http(({ url }) => (url.endsWith('/own') ? 'handler' : undefined));
    sim.har(save(harOf(entry('GET /own', 'recorded'), entry('GET /other', 'recorded'))));
    expect([await (await fetch('/own')).text(), await (await fetch('/other')).text()]).toEqual(['handler', 'recorded']);
  }));

test.each([
  [['1', '2'], 'race', []],
  [['1'], 'suspect', ['GET /folders/2']],
])('in a roam with folders %j recorded, a spinner that stays is a %s', async (recorded, verdict, standIns) => {
  class Mail extends React.Component {
    state = { folder: undefined };
    async open(folder) {
      this.setState({ folder });
      if (this.isBusy) return;
      this.isBusy = true;
      this.setState({ [folder]: await (await fetch(`/folders/${folder}`)).text() });
      this.isBusy = false;
    }
    render() {
      const { folder } = this.state;
      return (
        <div>
          <button onClick={() => this.open('1')}>Inbox</button>
          <button onClick={() => this.open('2')}>Sent</button>
          <button onClick={() => void fetch('/help')}>Help</button>
          {folder && (this.state[folder] ?? <div role="progressbar" />)}
        </div>
      );
    }
  }
  const file = save(harOf(...recorded.map((folder) => entry(`GET /folders/${folder}`, 'letters'))));
  const { findings, recording } = await roam.check((sim) => {
    sim.har(file);
    return sim.render(<Mail />);
  });
  expect([...new Set(findings.map((finding) => finding.verdict))]).toEqual([verdict]);
  expect(recording).toEqual({ inexact: standIns.length, standIns, unmatched: ['GET /help'] });
});

test('files open as browsers save them', async () => {
  const attached = '0123456789abcdef0123456789abcdef01234567.json';
  save('attached', attached);
  const har = harOf(
    entry('GET /packed', Buffer.from('blåbær').toString('base64'), {
      content: { encoding: 'base64' },
      response: { headers: [header(':status', '200'), header('Content-Encoding', 'br'), header('Vary', 'a\nb')] },
    }),
    entry('GET /old', '', { response: { status: 302, redirectURL: 'http://localhost:5173/packed' } }),
    entry('GET /cached', undefined, { response: { status: 304 } }),
    entry('GET /cached', 'kept', { response: { status: 304 } }),
    entry('GET /cached', undefined, { response: { status: 0 } }),
    entry('GET /beside', undefined, { content: { _file: attached } }),
    entry('DELETE /row', undefined, { response: { status: 204 } }),
    entry('OPTIONS https://api.test/me', '', {
      request: { headers: [header('Access-Control-Request-Method', 'GET')] },
    }),
    entry('GET https://other.test/me', 'other'),
    entry('GET https://api.test/me', 'api'),
    entry('GET data:text/plain,a', 'a'),
    { request: { method: 'GET', url: 'http://localhost:5173/unanswered' }, response: {} },
  );
  const lines = ['GET /packed', 'GET /old', 'GET /cached', 'GET /beside', 'DELETE /row', 'GET https://api.test/me'];
  const { texts, responses, use } = await ask(save(`\uFEFF${har}`), lines);
  expect(texts).toEqual(['blåbær', 'blåbær', 'kept', 'attached', '', 'api']);
  expect(responses.map(({ status }) => status)).toEqual([200, 200, 200, 200, 204, 200]);
  expect(Object.fromEntries(responses[0].headers)).toEqual({ 'content-type': 'application/json', vary: 'a, b' });
  expect([responses[1].url, use.inexact]).toEqual(['http://localhost/packed', 0]);
});

test('no credential of the recording reaches the run, and the app can still send back what it got', async () => {
  const jwt = 'eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiJhbm4ifQ.SIGNATURE';
  const echo = {
    user: 'ann',
    password: 'p&w',
    note: 'She uses BEARER-VALUE and COOKIE-VALUE',
    jwt,
    key: 'KEY+VALUE/1',
  };
  const file = save(
    harOf(
      entry('POST /login', echo, {
        body: { user: 'ann', password: 'p&w' },
        request: {
          headers: [header('Authorization', 'Bearer BEARER-VALUE'), header('cookie', 'a=1; id=COOKIE-VALUE')],
        },
        response: {
          headers: [header('set-cookie', 'sid=S1D; Domain=app.test; Secure'), header('X-Auth-Token', 'T0K')],
        },
      }),
      entry('GET /feed?api_key=KEY%2BVALUE%2F1', 'feed'),
    ),
  );
  const { texts, responses, cookie } = await ask(file, ['POST /login']);
  const seen = JSON.stringify([texts, [...responses[0].headers], cookie]);
  expect(seen).not.toMatch(/p&w|VALUE|SIGNATURE|S1D|T0K/);
  expect(cookie).toMatch(/^sid=redacted\d+$/);
  const reply = JSON.parse(texts[0]);
  expect(reply).toMatchObject({ user: 'ann', jwt: expect.stringContaining('.eyJzdWIiOiJhbm4ifQ.') });
  expect((await ask(file, [`GET /feed?api_key=${reply.key}`])).use.inexact).toBe(0);
});

test.each([
  ['', /is empty/],
  [harOf(entry('GET /a', 'a')).slice(0, -9), /is cut short/],
  ['{"password": hunter2}', /^(?!.*hunter2).*is not JSON/s],
  ['{"log": {"entries": ["hunter2"]}}', /^(?!.*hunter2).*is not a HAR file/s],
  ['{"tests": []}', /is not a HAR file: log is missing/],
  ['PK\x03\x04', /is a ZIP archive/],
  [harOf(), /has no request with a reply/],
  [harOf(entry('GET /a', undefined)), /has no bodies of replies/],
])('a broken file is refused with its cause: %#', async (content, message) => {
  expect((await failureOf((sim) => sim.har(save(content)))).message).toMatch(message);
});

test('a file that is too large is refused unread', async () => {
  const file = save('');
  truncateSync(file, 201 * 1024 * 1024);
  expect((await failureOf((sim) => sim.har(file))).message).toMatch(/over the limit of 200 MB/);
});
