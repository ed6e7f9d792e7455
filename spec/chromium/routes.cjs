// The server of the cases about networks. Chromium reaches these handlers through network-routes.mjs, and the loop
// through sim.http and sim.socket.

/** More than the 50 ms within which Chromium merges an XHR's progress events. */
const CHUNK_MS = 120;
const EVENTS = { 'content-type': 'text/event-stream' };

/** Sends the parts one by one, and then does `end`: 'close', 'error', or nothing. */
function drip(parts, end, headers) {
  const left = [...parts];
  const pull = async (stream) => {
    await new Promise((resolve) => setTimeout(resolve, CHUNK_MS));
    if (left.length > 0) return stream.enqueue(Buffer.from(left.shift(), 'latin1'));
    return end in stream ? stream[end]() : new Promise(() => {});
  };
  return new Response(new ReadableStream({ pull }, { highWaterMark: 0 }), { headers });
}

const GZIPPED_ABC = [31, 139, 8, 0, 0, 0, 0, 0, 0, 3, 75, 76, 74, 6, 0, 194, 65, 36, 53, 3, 0, 0, 0];

/** A WAV file of one second: 8,000 samples of one byte each. */
function silence() {
  const numbers = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const format = numbers(16, 0x10001, 8000, 8000, 0x80001);
  const parts = ['RIFF', numbers(8036), 'WAVEfmt ', format, 'data', numbers(8000), Buffer.alloc(8000, 128)];
  return Buffer.concat(parts.map((part) => Buffer.from(part)));
}

const headersOf = (query) => JSON.parse(query.get('headers') ?? '[]');

const ROUTES = {
  reply: (_, query) =>
    new Response(query.get('body') && Buffer.from(query.get('body'), 'latin1'), {
      status: Number(query.get('status') ?? 200),
      statusText: 'Fine',
      headers: headersOf(query),
    }),
  echo: async (request, query) =>
    Response.json([
      request.method,
      ...query.getAll('header').map((name) => request.headers.get(name)),
      await request.text(),
    ]),
  drip: (_, query) =>
    drip(query.getAll('part'), query.get('end') ?? 'close', [['content-type', 'text/csv'], ...headersOf(query)]),
  url: (request) => Response.json(new URL(request.url).hash),
  gzip: () => new Response(new Uint8Array(GZIPPED_ABC), { headers: { 'content-encoding': 'gzip' } }),
  sound: () => new Response(silence(), { headers: { 'content-type': 'audio/wav' } }),
  drop: () => Response.error(),
  never: () => new Promise(() => {}),
  events(request, query) {
    const lastId = request.headers.get('last-event-id');
    if (lastId === 'last') return new Response(null, { status: 204 });
    const parts = lastId ? [`id: last\ndata: after ${lastId}\n\n`] : query.getAll('part');
    return drip(parts, query.get('end') ?? 'close', EVENTS);
  },
};

function http(request) {
  const { pathname, searchParams } = new URL(request.url);
  return ROUTES[pathname.slice(1)]?.(request, searchParams);
}

/** Greets if asked to, obeys `close CODE REASON`, and echoes all else. */
function socket(peer) {
  for (const greeting of new URL(peer.url).searchParams.getAll('greet')) peer.send(greeting);
  peer.onMessage((data) => {
    const [verb, code, reason] = typeof data === 'string' ? data.split(' ') : [];
    if (verb === 'close') peer.close(code && Number(code), reason);
    else peer.send(data);
  });
}

module.exports = { http, socket };
