import type { BrowserWindow } from '../window/jsdom-internals';
import { MAX_KEEPALIVE_BYTES, sizeOf, toNodeBody } from './bodies';
import { responseOf } from './fetch-response';
import { type Network, NO_BODY, type Transport } from './network';

export function fetchInRun(
  window: BrowserWindow,
  { Request, Response }: Network,
  transport: Transport,
  args: unknown[],
): Promise<Response> {
  return new window.Promise((resolve, reject) => {
    if (args.length === 0) throw new window.TypeError('fetch needs a URL or a Request.');
    const request = new Request(...(args as [string]));
    const { signal } = request;
    signal.throwIfAborted();
    if (request.mode === 'same-origin' && new URL(request.url).origin !== window.location.origin)
      throw new window.TypeError('Failed to fetch');
    const size = request.keepalive ? sizeOf(toNodeBody(window, (args[1] as RequestInit | undefined)?.body).body) : 0;
    if (size > MAX_KEEPALIVE_BYTES && transport.version.request('network as the standards say'))
      throw new window.TypeError('Failed to fetch');
    const exchange = transport.send(request, (answer) => {
      answer
        .then((reply) => resolve(responseOf({ window, Response, transport, exchange, signal, reply })))
        .catch(reject);
    });
    signal.addEventListener('abort', () => {
      exchange.abort();
      reject(signal.reason);
    });
  });
}

/**
 * Implements `fetch` outside a run. A project's polyfill does not install itself when it finds our `fetch`, so this
 * does the same job over XHR, where the project's interceptors still see the call.
 */
export async function fetchOverXhr(window: BrowserWindow, network: Network, args: unknown[]): Promise<Response> {
  const request = new network.Request(...(args as [string]));
  const body = request.body && (await request.arrayBuffer());
  request.signal.throwIfAborted();
  const xhr = new window.XMLHttpRequest();
  await new Promise((resolve, reject) => {
    xhr.open(request.method, request.url, true);
    Object.assign(xhr, { responseType: 'arraybuffer', withCredentials: request.credentials === 'include' });
    for (const [name, value] of request.headers) xhr.setRequestHeader(name, value);
    xhr.onload = resolve;
    xhr.onerror = () => reject(new window.TypeError('Failed to fetch'));
    xhr.onabort = () => reject(request.signal.reason);
    request.signal.addEventListener('abort', () => xhr.abort());
    xhr.send(body);
  });
  const { status, statusText } = xhr;
  const headers = [...xhr.getAllResponseHeaders().matchAll(/^(.+?): ?(.*)$/gm)].map(
    ([, ...pair]) => pair as [string, string],
  );
  const response = new network.Response(NO_BODY.includes(status) ? null : xhr.response, {
    status,
    statusText,
    headers,
  });
  return Object.defineProperty(response, 'url', { value: xhr.responseURL });
}
