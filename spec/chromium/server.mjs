// The loopback server of one tab. It serves the page, and whatever the cases ask of a network.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { imageRoutes } from './image-routes.mjs';
import { serveRoute, serveSockets } from './network-routes.mjs';

const PAGE = '<!doctype html><p id="outside">outside</p><div id="root"></div><script src="/bundle.js"></script>';

/** The result's `steps` are those of a case that the server takes, and `reset` is called before each play. */
export async function startServer(script) {
  const images = imageRoutes();
  const server = createServer((request, response) => {
    const send = (headers, body) => response.writeHead(200, headers).end(body);
    if (request.url === '/') send({ 'content-type': 'text/html; charset=utf-8' }, PAGE);
    else if (request.url === '/bundle.js')
      send({ 'content-type': 'text/javascript', 'cache-control': 'max-age=86400' }, script);
    else if (!images.serve(request, response)) void serveRoute(request, response).catch(() => response.destroy());
  });
  const dropSockets = serveSockets(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    steps: { ...images.steps },
    reset: () => images.reset(),
    close() {
      dropSockets();
      server.close().closeAllConnections();
    },
  };
}
