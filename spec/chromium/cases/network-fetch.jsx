import { at, attempt, exchange, sleep } from '../exchange.jsx';

const text = (...call) => fetch(...call).then((response) => response.text());
const redirect = (status, to) => at('reply', { status, headers: [['location', to]] });
/** The same server, by its other name. */
const otherOrigin = () => location.origin.replace(location.hostname, location.hostname === 'localhost' ? '127.0.0.1' : 'localhost');
const facts = ({ type, status, ok, redirected, url, body }) => `${type} ${status} ${ok} ${redirected} ${url.replace(/\?.*/, '')} ${body !== null}`;

async function readAll(reader, log) {
  for (let chunk; !(chunk = await reader.read()).done; ) log(typeof chunk.value === 'string' ? chunk.value : new TextDecoder().decode(chunk.value));
  return 'done';
}

export const cases = {
  'fetch-realm': exchange('what fetch gives belongs to the page', async (log) => {
    const response = await fetch(at('reply', { body: '[1]' }));
    log(response instanceof Response, response.headers instanceof Headers, response.body instanceof ReadableStream, String(response));
    log(response.clone().json() instanceof Promise, (await response.clone().json()).constructor === Array);
    log((await response.clone().arrayBuffer()) instanceof ArrayBuffer, (await response.clone().blob()) instanceof Blob);
    const { value } = await response.body.getReader().read();
    log(value instanceof Uint8Array, value.buffer instanceof ArrayBuffer, new TextEncoder().encode('a') instanceof Uint8Array);
    log(new Request('/').headers instanceof Headers);
    log((await (await fetch(at('drip', { part: 'a' }))).body.getReader().read()).value instanceof Uint8Array);
  }),
  'fetch-errors': exchange('bad calls throw errors of the page', async (log) => {
    log(await attempt(() => fetch('http://')), await attempt(() => fetch('/echo', { body: 'a' })), await attempt(() => fetch()));
    log(await attempt(() => fetch('/echo', { method: 'TRACE' })), await attempt(() => fetch('/echo', { headers: { 'a b': 'c' } })));
    log(await attempt(() => fetch('/drop')), await attempt(() => fetch('/echo', { signal: {} })));
    log(await attempt(() => fetch(`${otherOrigin()}/echo`, { mode: 'same-origin' })));
    log(await attempt(() => new Response('', { status: 99 })), await attempt(() => new Response('a', { status: 204 })), await attempt(() => Response.redirect('/', 200)));
    const response = await fetch(at('reply', { body: '{' }));
    log(await attempt(() => response.headers.set('a', 'b')), await attempt(() => response.json()), response.bodyUsed);
    log(await attempt(() => response.text()), await attempt(() => response.clone()), await attempt(() => response.body.getReader()));
    const locked = await fetch(at('reply', { body: 'a' }));
    const reader = locked.body.getReader();
    log(locked.bodyUsed, await attempt(() => locked.text()), await attempt(() => locked.clone()), await readAll(reader, log), locked.bodyUsed);
    const request = new Request('/echo', { method: 'POST', body: 'once' });
    log(await text(request), request.bodyUsed, await attempt(() => fetch(request)));
  }),
  'fetch-data-url': exchange('a data: URL needs no server', async (log) => {
    for (const url of ['data:,a%20b', 'data:application/json;base64,WzFd#part']) {
      const response = await fetch(url);
      log(facts(response), response.statusText, response.headers.get('content-type'), await response.text());
    }
    log(await attempt(() => fetch('data:text/plain')));
  }),
  'fetch-redirects': exchange('redirects are followed, hidden or refused', async (log) => {
    const echo = at('echo', { header: ['content-type', 'authorization'] });
    for (const status of [301, 303, 307]) {
      for (const method of ['POST', 'PUT']) log(status, await text(redirect(status, echo), { method, body: 'a', headers: { authorization: 'k' } }));
    }
    log(facts(await fetch(redirect(302, '/echo'))), facts(await fetch(`${otherOrigin()}/echo`, { mode: 'no-cors' })));
    const hidden = await fetch(redirect(302, '/echo'), { redirect: 'manual' });
    log(facts(hidden), hidden.statusText, [...hidden.headers], await hidden.clone().text(), facts(hidden.clone()));
    log(await attempt(() => fetch(redirect(302, '/echo'), { redirect: 'error' })), await attempt(() => fetch(redirect(302, 'data:,a'))));
    for (const mode of ['follow', 'manual']) log(await attempt(async () => facts(await fetch(at('reply', { status: 302, body: 'a' }), { redirect: mode }))));
  }),
  'fetch-headers': exchange('the page cannot send or see some headers', async (log) => {
    const headers = { cookie: 'a=1', 'proxy-a': '1', 'sec-a': '1', via: '1', 'x-a': '1' };
    log(await text(at('echo', { header: Object.keys(headers) }), { headers }));
    log(await text(at('echo', { header: 'x-a' }), new Request('/', { method: 'PUT', headers })));
    log(facts(await fetch(at('reply', { body: 'a' }), { method: 'HEAD' })).replace(/ \w+$/, ''), await text(at('reply', { status: 204 })));
  }),
  'fetch-cookies': exchange('Set-Cookie is hidden, kept and sent back', async (log) => {
    const set = (...cookies) => at('reply', { headers: cookies.map((cookie) => ['set-cookie', cookie]) });
    const sent = (init) => text(at('echo', { header: 'cookie' }), init);
    const { headers } = await fetch(set('seen=1', 'secret=2; HttpOnly'));
    log(headers.get('set-cookie'), headers.has('set-cookie'), [...headers.keys()].includes('set-cookie'), document.cookie);
    await fetch(set('refused=3'), { credentials: 'omit' });
    log(await sent(), await sent({ credentials: 'omit' }));
    await fetch(set('seen=; Max-Age=0', 'secret=; Max-Age=0'));
    log(await sent());
  }),
  'fetch-abort-body': exchange('an abort stops a body that has not been read', async (log) => {
    for (const read of [(response) => response.text(), (response) => response.body.getReader().read()]) {
      for (const url of [at('reply', { body: 'a' }), at('drip', { part: 'a' })]) {
        const controller = new AbortController();
        const response = await fetch(url, { signal: controller.signal });
        controller.abort();
        log(await attempt(() => read(response)));
      }
    }
  }),
  'stream-chunks': exchange('a streamed body comes chunk by chunk', async (log) => {
    const reader = (await fetch(at('drip', { part: ['a', 'b', 'c'] }))).body.getReader();
    log(await readAll(reader, log));
    const split = await fetch(at('drip', { part: ['a\xc3', '\xa9'] }));
    log(await readAll(split.body.pipeThrough(new TextDecoderStream()).getReader(), log));
    const whole = await fetch(at('drip', { part: ['[1,', '2]'] }));
    log(facts(whole), await Promise.all([whole.clone().text(), whole.json()]));
    for await (const chunk of (await fetch(at('drip', { part: ['ab', 'c'] }))).body) log(chunk.length);
    const own = (await fetch(at('drip', { part: 'abc' }))).body.getReader({ mode: 'byob' });
    for (let chunk; !(chunk = await own.read(new Uint8Array(2))).done; ) log([...chunk.value]);
  }),
  'stream-abort': exchange('an abort or a cancel ends a stream', async (log) => {
    const open = async (signal) => (await fetch(at('drip', { part: ['a', 'b'], end: 'none' }), { signal })).body.getReader();
    for (const reason of [undefined, 'why']) {
      const controller = new AbortController();
      const reader = await open(controller.signal);
      await reader.read();
      const waiting = attempt(() => reader.read());
      controller.abort(reason);
      log(await waiting, await attempt(() => reader.closed));
    }
    const controller = new AbortController();
    const unread = await open(controller.signal);
    await sleep(400);
    controller.abort();
    log(await attempt(() => unread.read()));
    const reader = await open();
    await reader.read();
    await reader.cancel();
    log((await reader.read()).done);
  }),
  'stream-lost': exchange('a connection is lost in the middle of a body', async (log) => {
    const url = at('drip', { part: 'a', end: 'error' });
    const reader = (await fetch(url)).body.getReader();
    log(await readAll(reader, log).catch((error) => `${error instanceof TypeError} ${error.message}`));
    log(await text(url).catch((error) => `${error instanceof TypeError} ${error.message}`));
  }),
};
