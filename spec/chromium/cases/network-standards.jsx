import { at, attempt, exchange, next, sleep } from '../exchange.jsx';

const typed = (type, body = 'abc') => at('reply', { body, headers: [['content-type', type]] });
const ABC = typed('text/csv');
const DRIP = at('drip', { part: ['abc', 'd'] });
const text = (bytes) => new TextDecoder().decode(bytes);
const json = async (...call) => (await fetch(...call)).json();
const moved = (status, place) => at('reply', { status, headers: [['location', place]] });

/** Logs what each action gives, under its name. */
async function each(log, actions) {
  for (const [name, action] of Object.entries(actions)) {
    log(name, await Promise.race([attempt(action), sleep(1000).then(() => 'never settled')]));
  }
}

async function xhr(method, url, { body, headers = {}, mime, user = [], ...fields } = {}) {
  const call = Object.assign(new XMLHttpRequest(), fields);
  call.open(method, url, true, ...user);
  for (const header of Object.entries(headers)) call.setRequestHeader(...header);
  if (mime) call.overrideMimeType(mime);
  call.send(body);
  await next(call, 'loadend');
  return call;
}
const echoed = async (body, headers) => (await xhr('POST', at('echo', { header: 'content-type' }), { body, headers })).response;
const withUser = (url) => `${location.origin.replace('//', '//ada:secret@')}${url}`;

async function open(...args) {
  const socket = new WebSocket(...args);
  await next(socket, 'open');
  return socket;
}
async function closing(...args) {
  const socket = await open('/socket');
  socket.close(...args);
  const { code, reason, wasClean } = await next(socket, 'close');
  return [code, reason, wasClean];
}

const setCookies = (...cookies) => at('reply', { headers: cookies.map((cookie) => ['set-cookie', cookie]) });
const sentCookies = async (init) => (await json(at('echo', { header: 'cookie' }), init))[1];
/** Sets the cookies, and gives what `read` sees. It deletes them again, since a tab's cases share its cookies. */
async function withCookies(cookies, read = () => document.cookie, set = byScript) {
  for (const cookie of cookies) await set(cookie);
  const seen = await read();
  await fetch(setCookies(...cookies.map((cookie) => `${cookie.replace(/; (max-age|expires)=[^;]*/gi, '')}; Max-Age=0`)));
  return seen;
}
const byScript = (cookie) => Reflect.set(document, 'cookie', cookie);
const byServer = (cookie) => fetch(setCookies(cookie));
const inSeconds = (seconds) => new Date(Date.now() + seconds * 1000).toUTCString();

export const cases = {
  'fetch-cancel': exchange('each way to cancel a body settles, and uses the body up', async (log) => {
    for (const url of [ABC, DRIP]) {
      const using = (action) => async () => {
        const response = await fetch(url);
        return [await action(response), response.bodyUsed, await attempt(() => response.text())];
      };
      await each(log, {
        body: using(({ body }) => body.cancel()),
        reader: using(({ body }) => body.getReader().cancel()),
        'during a read': using(async ({ body }) => {
          const reader = body.getReader();
          await reader.read();
          await reader.cancel();
          return (await reader.read()).done;
        }),
        loop: using(async ({ body }) => {
          for await (const chunk of body) return text(chunk);
        }),
        branches: using(({ body }) => Promise.all(body.tee().map((branch) => branch.cancel()))),
        pipe: using(({ body }) => body.pipeThrough(new TextDecoderStream()).cancel()),
        'with a clone': using((response) => Promise.all([response.clone().body.cancel(), response.body.cancel()])),
        'the clone reads on': using((response) => {
          const copy = response.clone();
          response.body.cancel();
          return copy.text();
        }),
        'a lock alone': using(({ body }) => body.getReader().releaseLock()),
        'a stream from before the clone': using((response) => {
          const { body } = response;
          response.clone();
          return [body === response.body, body.locked];
        }),
        'a clone after a read': using(async (response) => {
          const reader = response.body.getReader();
          await reader.read();
          reader.releaseLock();
          return attempt(() => void response.clone());
        }),
        'a new response': using((response) => new Response(response.body).text()),
      });
    }
  }),
  'fetch-blobs': exchange('blobs, their types and their URLs', async (log) => {
    const blobOf = async (url) => (await fetch(url)).blob();
    const blob = new Blob(['abc'], { type: 'text/csv' });
    await each(log, {
      'made by the page': async () => (await new Response('a').blob()).type,
      'of a request': async () => (await new Request('/', { method: 'POST', body: 'a' }).blob()).type,
      stream: async () => new Response((await blobOf(ABC)).stream()).text(),
      'chunk of a stream': async () => (await blob.slice(1).stream().getReader().read()).value instanceof Uint8Array,
      'empty stream': async () => (await new Blob([]).stream().getReader().read()).done,
      url: async () => {
        const url = URL.createObjectURL(blob);
        const response = await fetch(url);
        return [url.startsWith(`blob:${location.origin}/`), response.type, response.headers.get('content-type'), await response.text()];
      },
      'url by XHR': async () => (await xhr('GET', URL.createObjectURL(blob))).responseText,
      'revoked after the call': async () => {
        const url = URL.createObjectURL(blob);
        const call = fetch(url);
        URL.revokeObjectURL(url);
        return [await (await call).text(), await attempt(() => fetch(url))];
      },
      post: () => fetch(URL.createObjectURL(blob), { method: 'POST' }),
    });
  }),
  'fetch-rules': exchange('what fetch refuses, and what it changes', (log) =>
    each(log, {
      scheme: () => fetch('about:nothing'),
      user: () => fetch(withUser(ABC)),
      'GET with a body': () => fetch(ABC, { body: 'a' }),
      method: () => json('/echo', { method: 'delete' }),
      fragment: async () => [await json('/url#part'), (await fetch('/url#part')).url.includes('#')],
      'large keepalive': async () => (await fetch('/reply', { method: 'POST', body: 'a'.repeat(70_000), keepalive: true })).status,
      'redirect: error with no place': async () => (await fetch(at('reply', { status: 302 }), { redirect: 'error' })).status,
      'redirect with no place': async () => (await fetch(at('reply', { status: 302 }))).status,
      '307 keeps a form': async () => {
        const form = new FormData();
        form.append('a', 'b');
        return (await json(moved(307, '/echo'), { method: 'POST', body: form }))[1].includes('name="a"');
      },
      'request is used up': async () => {
        const request = new Request('/echo', { method: 'POST', body: 'a' });
        return [await json(request), request.bodyUsed, await attempt(() => fetch(request))];
      },
      'no body': async () => (await fetch(at('reply', { status: 204 }))).text(),
      'byte order mark': () => json(typed('application/json', '\xef\xbb\xbf[1]')),
      gzip: async () => (await fetch('/gzip')).text(),
      'abort after the end': async () => {
        const controller = new AbortController();
        const read = await (await fetch(ABC, controller)).text();
        controller.abort();
        return read;
      },
      'abort before a read': async () => {
        const controller = new AbortController();
        const { body } = await fetch(ABC, controller);
        controller.abort();
        return text((await body.getReader().read()).value);
      },
      'no-cors drops headers': () => json(at('echo', { header: 'x-a' }), { mode: 'no-cors', headers: { 'x-a': '1' } }),
      beacon: () => [navigator.sendBeacon('/reply', 'a'), navigator.sendBeacon('/reply', 'a'.repeat(70_000))],
      'bad beacon': () => navigator.sendBeacon('data:,a'),
    }),
  ),
  'xhr-rules': exchange('what an XHR changes in a request, and how it decodes', (log) =>
    each(log, {
      method: async () => (await xhr('put', '/echo')).response,
      'user in the URL': async () => (await xhr('GET', withUser(at('echo', { header: 'authorization' })))).response,
      'user in open': async () => (await xhr('GET', at('echo', { header: 'authorization' }), { user: ['ada', 'secret'] })).response,
      scheme: async () => (await xhr('GET', 'about:nothing')).status,
      charset: () => echoed('é', { 'content-type': 'text/plain; charset=latin1' }),
      'charset of bytes': () => echoed(new Uint8Array(1).fill(97), { 'content-type': 'text/plain; charset=latin1' }),
      object: () => echoed({}),
      number: () => echoed(0),
      surrogate: () => echoed('a😀'.slice(0, 2)),
      'UTF-16 mark': async () => (await xhr('GET', typed('text/csv', '\xff\xfea\0b\0'))).response,
      'UTF-8 mark over a charset': async () => (await xhr('GET', typed('text/csv; charset=latin1', '\xef\xbb\xbf\xc3\xa9'))).response,
      'bytes as text': async () => (await xhr('GET', typed('text/csv', 'a\xff'), { mime: 'text/plain; charset=x-user-defined' })).response.charCodeAt(1),
      'override keeps the charset': async () => (await xhr('GET', typed('text/csv; charset=latin1', 'abc\xe9'), { mime: 'text/plain' })).response,
      'blob type': async () => (await xhr('GET', typed('Text/CSV; charset=UTF-8'), { responseType: 'blob' })).response.type,
      'empty JSON': async () => (await xhr('GET', at('reply'), { responseType: 'json' })).response,
      'repeated header': async () => (await xhr('GET', at('reply', { headers: [['x-a', '1'], ['x-a', '2']] }))).getResponseHeader('X-A'),
      'open with one argument': () => new XMLHttpRequest().open('GET'),
    }),
  ),
  'socket-rules': exchange('what a socket converts', (log) => {
    const echo = (...args) => async () => {
      const socket = await open('/socket');
      socket.send(...args);
      return (await next(socket, 'message')).data;
    };
    return each(log, {
      surrogate: echo('a😀'.slice(0, 2)),
      null: echo(null),
      nothing: echo(),
      'a reason alone': () => closing(undefined, 'bye'),
      'surrogate in a reason': () => closing(1000, 'a😀'.slice(0, 2)),
      'code as text': () => closing('3000'),
      fraction: () => closing(1000.2),
      'null code': () => closing(null),
      'user in the URL': async () => (await open(withUser('/socket'))).readyState,
    });
  }),
  'event-source-rules': exchange('what an EventSource accepts', (log) => {
    const first = (url) => () =>
      new Promise((resolve) => {
        const source = new EventSource(url);
        source.onmessage = source.onerror = ({ type, data, lastEventId }) => {
          resolve([type, data, lastEventId, source.readyState]);
          source.close();
        };
      });
    return each(log, {
      mark: first(typed('text/event-stream', '\xef\xbb\xbfdata: a\n\n')),
      charset: first(typed('Text/Event-Stream; charset=utf-8', 'data\n\n')),
      'unfinished event': first(typed('text/event-stream', 'data: a\n')),
      'id alone': first(typed('text/event-stream', 'id: 7\n\ndata:  a\n\n')),
      redirect: first(moved(307, typed('text/event-stream', 'data: a\n\n'))),
      'status 500': first(at('reply', { status: 500 })),
      data: first('data:text/event-stream,data: a%0A%0A'),
    });
  }),
  cookies: exchange('which cookies are kept, and for how long', async (log) => {
    await each(log, {
      'for a week': () => withCookies([`a=1; expires=${inSeconds(7 * 86_400)}`]),
      'in the past': () => withCookies(['a=1', `a=2; expires=${inSeconds(-5)}`]),
      'Max-Age goes first': () => withCookies([`a=1; max-age=60; expires=${inSeconds(-5)}`]),
      secure: () => withCookies(['a=1; Secure', '__Host-b=2; Secure; Path=/', '__Secure-c=3']),
      'secure, from the server': () => withCookies(['a=1; Secure; HttpOnly'], async () => [document.cookie, await sentCookies()], byServer),
      'SameSite=None': () => withCookies(['a=1; SameSite=None', 'b=2; SameSite=None; Secure']),
      'too large': () => withCookies([`a=${'x'.repeat(4096)}`], () => document.cookie.length),
      'no name': () => withCookies(['lone']),
      order: () => withCookies(['b=1', 'a=2', 'b=1']),
      'a new value': () => withCookies(['b=1', 'a=2', 'b=3']),
      'HttpOnly is not overwritten': () => withCookies(['a=1; HttpOnly'], () => byScript('a=2') && sentCookies(), byServer),
      omit: () => withCookies(['a=1'], () => sentCookies({ credentials: 'omit' })),
    });
    const afterAWhile = () => sleep(1200).then(async () => [document.cookie, await sentCookies()]);
    log(await withCookies(['a=1; max-age=1', 'b=2; max-age=60', 'c=3; max-age=1', 'c=4'], afterAWhile));
  }),
};
