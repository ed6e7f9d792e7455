import { at, attempt, exchange, next, sleep } from '../exchange.jsx';

// Chromium holds back a body's first bytes while it looks for their encoding, so the first chunks here are long enough.
const PROGRESS = ['loadstart', 'progress', 'load', 'error', 'abort', 'timeout', 'loadend'];

function watched(log, method, url, fields = {}, xhr = new XMLHttpRequest()) {
  xhr.onreadystatechange = () => log('state', xhr.readyState, xhr.status, xhr.responseType ? '' : xhr.responseText);
  for (const [name, target] of [['xhr', xhr], ['upload', xhr.upload]]) {
    for (const type of PROGRESS) target.addEventListener(type, (event) => log(name, type, event.loaded, event.total, event.lengthComputable, event.isTrusted));
  }
  xhr.open(method, url);
  return Object.assign(xhr, fields);
}

async function send(xhr, body) {
  const over = next(xhr, 'loadend');
  xhr.send(body);
  await over;
  await sleep(0);
  return xhr;
}

const quiet = (...call) => watched(() => {}, ...call);
const typed = (type, body) => at('reply', { body, headers: [['content-type', type]] });
const ABC = typed('text/csv', 'abc');

export const cases = {
  'xhr-events': exchange('the events of a reply, of an empty one and of a lost one', async (log) => {
    for (const url of [ABC, at('reply'), '/drop', 'data:,abc']) await send(watched(log, 'GET', url));
    await send(watched(log, 'HEAD', at('reply')), 'ignored');
  }),
  'xhr-upload': exchange('the events of an upload', async (log) => {
    for (const body of ['é', new Uint8Array(3).buffer, '', null]) await send(watched(log, 'POST', ABC), body);
    const aborted = watched(log, 'POST', '/never');
    aborted.send('abc');
    aborted.abort();
    log(aborted.readyState);
    const late = new XMLHttpRequest();
    late.open('POST', at('reply'));
    const over = send(late, 'abc');
    late.upload.onload = () => log('a listener from after send');
    await over;
  }),
  'xhr-stream': exchange('a streamed reply gives progress for each chunk', async (log) => {
    await send(watched(log, 'GET', at('drip', { part: ['abc', 'd\xc3', '\xa9'] })));
    await send(watched(log, 'GET', at('drip', { part: ['abc', 'd'], headers: [['content-length', '4']] })));
    await send(watched(log, 'GET', at('drip', { part: 'abc', end: 'error' })));
    const stopped = watched(log, 'GET', at('drip', { part: ['abc', 'd'] }));
    stopped.onprogress = () => setTimeout(() => stopped.abort());
    await send(stopped);
  }),
  'xhr-timeout': exchange('a timeout counts from send, whenever it is set', async (log) => {
    const xhr = watched(log, 'GET', '/never');
    const over = send(xhr);
    await sleep(300);
    xhr.timeout = 400;
    const timer = setTimeout(() => log('counted from its setting'), 300);
    await over;
    clearTimeout(timer);
    const lifted = quiet('GET', at('drip', { part: ['a', 'b'] }), { timeout: 100 });
    const loaded = send(lifted);
    lifted.timeout = 0;
    log((await loaded).responseText);
  }),
  'xhr-patches': exchange('patches of the prototype and subclasses take part', async (log) => {
    const { prototype } = XMLHttpRequest;
    const { open } = prototype;
    prototype.open = function (...args) {
      open.apply(this, args);
      this.setRequestHeader('x-a', 'patched');
    };
    class Signed extends XMLHttpRequest {
      send(body) {
        this.setRequestHeader('x-a', 'signed');
        super.send(body);
      }
      get responseText() {
        return `<${super.responseText}>`;
      }
    }
    const xhr = await send(quiet('GET', at('echo', { header: 'x-a' }), {}, new Signed()));
    prototype.open = open;
    log(xhr.responseText, xhr.response, xhr instanceof Signed, new XMLHttpRequest() instanceof Signed, String(xhr), xhr.DONE);
    log(xhr instanceof XMLHttpRequestEventTarget, xhr.upload instanceof XMLHttpRequestUpload, Object.keys(xhr), new XMLHttpRequest().constructor === XMLHttpRequest);
    log(Object.getOwnPropertyDescriptor(prototype, 'status').get.call(xhr));
  }),
  'xhr-misuse': exchange('what is refused, and in which state', async (log) => {
    const xhr = new XMLHttpRequest();
    const each = async (...actions) => { for (const action of actions) log(await attempt(action)); };
    await each(() => xhr.send(), () => xhr.setRequestHeader('a', 'b'), () => xhr.open('TRACE', '/'), () => xhr.open('a b', '/'), () => xhr.open('GET', 'http://'));
    xhr.open('post', at('echo', { header: ['cookie', 'x-a', 'content-type'] }));
    await each(() => xhr.setRequestHeader('a b', 'c'), () => xhr.setRequestHeader('a', 'b\nc'));
    for (const [name, value] of [['cookie', 'a=1'], ['x-a', ' 1 '], ['X-A', '2']]) xhr.setRequestHeader(name, value);
    const over = send(xhr, 'a');
    await each(() => xhr.send(), () => (xhr.withCredentials = true), () => (xhr.responseType = 'json'), () => xhr.responseText, () => xhr.responseXML);
    await over;
    await each(() => xhr.response, () => (xhr.responseType = 'text'), () => xhr.overrideMimeType('text/xml'));
  }),
  'xhr-responses': exchange('each responseType, and the headers', async (log) => {
    const get = (url, responseType = '') => send(quiet('GET', url, { responseType }));
    const { response: blob } = await get(typed('Text/CSV; charset=utf-8', 'ab'), 'blob');
    log(blob instanceof Blob, blob.size, blob.type, (await get(typed('a/b', 'ab'), 'arraybuffer')).response instanceof ArrayBuffer);
    log((await get(typed('a/b', '{'), 'json')).response, (await get(typed('text/plain; charset=latin1', '\xe9'))).response);
    const xml = await get(typed('application/atom+xml', '<a>b</a>'));
    log(xml.responseXML.documentElement.textContent, Object.is(xml.responseXML, xml.responseXML), (await get(typed('text/xml', '<a>'))).responseXML);
    log((await get(typed('text/html', '<p>a'))).responseXML, (await get(typed('text/html', '<p>a'), 'document')).response.body.textContent);
    const xhr = await get(at('reply', { headers: [['X-B', '1'], ['x-a', '2'], ['x-b', '3'], ['set-cookie', 'a=; Max-Age=0']] }));
    log(xhr.getAllResponseHeaders().match(/^(x-|set).*\r\n/gm), xhr.getResponseHeader('X-b'), xhr.getResponseHeader('set-cookie'), xhr.getResponseHeader('a b'), xhr.statusText);
    log((await get(at('reply', { status: 302, headers: [['location', '/echo#a']] }))).responseURL);
  }),
  'xhr-reuse': exchange('a listener aborts the call, or opens another', async (log) => {
    for (const state of [2, 3, 4]) {
      const xhr = watched(log, 'GET', ABC);
      const reached = new Promise((resolve) => xhr.addEventListener('readystatechange', () => xhr.readyState === state && resolve(xhr.abort())));
      xhr.send();
      await reached;
      await sleep(20);
      log('then', xhr.readyState);
    }
    const xhr = watched(log, 'GET', '/never');
    xhr.send();
    xhr.open('GET', ABC);
    await send(xhr);
  }),
};
