import { at, attempt, exchange, next, sleep } from '../exchange.jsx';

function connect(log, query, protocols) {
  const socket = new WebSocket(`ws://${location.host}${at('socket', query)}`, protocols);
  socket.onopen = (event) => log('open', socket.readyState, socket.protocol, event.isTrusted, event.constructor.name);
  socket.onmessage = ({ data, origin, lastEventId }) => log('message', socket.readyState, typeof data === 'string' ? data : String(data), origin, lastEventId);
  socket.onerror = (event) => log('error', socket.readyState, event.constructor.name);
  socket.onclose = (event) => log('close', socket.readyState, event.code, event.reason, event.wasClean, event instanceof CloseEvent);
  return socket;
}

async function opened(...call) {
  const socket = connect(...call);
  await next(socket, 'open');
  return socket;
}

function listen(log, url) {
  const source = new EventSource(url);
  source.onopen = () => log('open', source.readyState);
  source.onerror = (event) => log('error', source.readyState, event.constructor.name);
  source.onmessage = ({ type, data, lastEventId, origin, isTrusted }) => {
    log(type, [data], lastEventId, origin, isTrusted);
    queueMicrotask(() => log('microtask'));
  };
  source.addEventListener('named', source.onmessage);
  return source;
}

async function closed(source) {
  do await next(source, 'error');
  while (source.readyState !== source.CLOSED);
}

export const cases = {
  'socket-messages': exchange('a socket opens, and its messages keep their order', async (log) => {
    const socket = connect(log, { greet: ['a', 'b'] }, ['one', 'two']);
    log(socket.readyState, socket.url, socket.protocol, socket.binaryType, socket.bufferedAmount, socket instanceof WebSocket, String(socket), socket.OPEN);
    await next(socket, 'open');
    for (const data of ['é', 12, {}, new Uint8Array([1, 2]), new Blob(['abc'])]) socket.send(data);
    log(socket.bufferedAmount);
    for (let count = 0; count < 7; count++) await next(socket, 'message');
    socket.binaryType = 'arraybuffer';
    const bytes = new Uint8Array([1, 2, 3]);
    socket.send(bytes.subarray(1));
    bytes.fill(0);
    const { data } = await next(socket, 'message');
    log(data instanceof ArrayBuffer, [...new Uint8Array(data)]);
  }),
  'socket-closed-by-page': exchange('the page closes, and hears no further message', async (log) => {
    for (const args of [[], [1000], [4000, 'bye']]) {
      const socket = await opened(log);
      socket.send('unheard');
      socket.close(...args);
      socket.close(3000);
      log(socket.readyState);
      await next(socket, 'close');
    }
  }),
  'socket-closed-early': exchange('the page closes before the socket is open', async (log) => {
    const socket = connect(log, { greet: 'unheard' });
    socket.close(1000);
    log(socket.readyState);
    await next(socket, 'close');
    socket.send('abc');
    log(socket.bufferedAmount);
  }),
  'socket-closed-by-server': exchange('the server closes, or the connection is lost', async (log) => {
    for (const command of ['close', 'close 4001 full', 'close 1011', 'close 1006']) {
      const socket = await opened(log);
      socket.send('last');
      await next(socket, 'message');
      socket.send(command);
      await next(socket, 'close');
    }
  }),
  'socket-misuse': exchange('what a socket refuses', async (log) => {
    for (const call of [[], [`ftp://${location.host}/`], ['/socket#a'], ['ws://'], ['/socket', ['a', 'a']], ['/socket', 'a b']]) log(await attempt(() => new WebSocket(...call)));
    class Own extends WebSocket {}
    const socket = new Own('/socket');
    socket.binaryType = 'other';
    log(socket.url, socket instanceof Own, socket.binaryType, socket.onopen, socket.extensions);
    log(await attempt(() => socket.send('a')), await attempt(() => socket.close(1001)), await attempt(() => socket.close(1000, 'é'.repeat(62))));
    await next(socket, 'open');
    log(await attempt(() => socket.close(undefined, 'why')), await attempt(() => socket.close(null)), await attempt(() => socket.close(undefined)), socket.readyState);
  }),
  'events-format': exchange('the format of an event stream', async (log) => {
    const part = ['\xef\xbb\xbfdata: a\ndata:b\n\n: note\nevent: named\nid: 1\ndata\n\ndata:  c', '\xc3\xa9\r', '\n\r\nevent: named\n\nid\ndata: d\r\r', 'data: unfinished\n'];
    const source = listen(log, at('events', { part }));
    log(source.readyState, source.withCredentials, source.url.replace(/\?.*/, ''), String(source), EventSource.CLOSED, await attempt(() => new EventSource('http://')));
    await next(source, 'error');
    source.close();
    log(source.readyState);
  }),
  'events-reconnect': exchange('a source connects again with its last id, until it is refused', async (log) => {
    for (const end of ['close', 'error']) await closed(listen(log, at('events', { part: 'retry: 30\nid: 7\ndata: a\n\n', end })));
    await closed(listen(log, at('reply', { status: 500 })));
    const lost = listen(log, '/drop');
    await next(lost, 'error');
    lost.close();
  }),
  'events-close': exchange('a closed source is silent, even in the middle of a chunk', async (log) => {
    const source = listen(log, at('events', { part: ['data: a\n\ndata: b\n\n', 'data: c\n\n'] }));
    await next(source, 'message');
    source.close();
    listen(log, at('events', { part: 'data: d\n\n' })).close();
    await sleep(400);
  }),
};
