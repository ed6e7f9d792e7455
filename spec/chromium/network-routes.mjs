// Serves the handlers of routes.cjs over real connections.
import { buffer } from 'node:stream/consumers';
import { WebSocketServer } from 'ws';
import routes from './routes.cjs';

const LOST = 1006;

export async function serveRoute(incoming, outgoing) {
  const { method, headers, url } = incoming;
  const sent = await buffer(incoming);
  const body = sent.length > 0 ? sent : undefined;
  const response = await routes.http(new Request(`http://${headers.host}${url}`, { method, headers, body }));
  if (!response) return outgoing.writeHead(404).end();
  if (response.type === 'error') return outgoing.destroy();
  const { status, statusText } = response;
  const streams = /^\/(drip|events)/.test(url);
  const whole = streams ? undefined : Buffer.from(await response.arrayBuffer());
  const length = whole ? ['content-length', whole.length] : [];
  outgoing.writeHead(status, statusText, [...[...response.headers].flat(), ...length, 'cache-control', 'no-store']);
  if (whole) return outgoing.end(whole);
  outgoing.flushHeaders();
  try {
    for await (const chunk of response.body) outgoing.write(chunk);
    outgoing.end();
  } catch {
    outgoing.destroy();
  }
}

export function serveSockets(server) {
  const sockets = new WebSocketServer({ server }).on('connection', (socket, { url, headers }) =>
    routes.socket({
      url: `ws://${headers.host}${url}`,
      send: (data) => socket.send(data),
      close: (code, reason) => (code === LOST ? socket.terminate() : socket.close(code ?? 1000, reason)),
      onMessage: (listener) => socket.on('message', (data, isBinary) => listener(isBinary ? data : String(data))),
    }),
  );
  return () => {
    for (const socket of sockets.clients) socket.terminate();
  };
}
