import type { BrowserWindow } from '../window/jsdom-internals';
import type { Exchange, Network, Transport } from './network';

const READERS = ['arrayBuffer', 'blob', 'bytes', 'formData', 'json', 'text'] as const;
export const NO_BODY = [101, 103, 204, 205, 304];

/** The body comes in a task after the headers, and until then an abort still rejects it. */
function deferBody(response: Response, exchange: Exchange, signal: AbortSignal): Response {
  const { clone, url, redirected } = response;
  const own = (value: unknown): PropertyDescriptor => ({ value, configurable: true, writable: true });
  for (const name of READERS) {
    const read: () => Promise<unknown> = response[name];
    const deferred = async (): Promise<unknown> => {
      try {
        return await read.call(response);
      } finally {
        await new Promise<void>((resolve) => exchange.later(resolve));
        signal.throwIfAborted();
      }
    };
    Object.defineProperty(response, name, own(deferred));
  }
  const copy = (): Response =>
    deferBody(
      Object.defineProperties(clone.call(response), { url: own(url), redirected: own(redirected) }),
      exchange,
      signal,
    );
  return Object.defineProperties(response, { clone: own(copy), type: own('basic') });
}

export function fetchInRun(
  window: BrowserWindow,
  network: Network,
  transport: Transport,
  args: unknown[],
): Promise<Response> {
  return new window.Promise((resolve, reject) => {
    const request = new network.Request(...(args as [string]));
    const { signal } = request;
    signal.throwIfAborted();
    const abort = (): void => {
      exchange.abort();
      reject(signal.reason);
    };
    const exchange = transport.send(request, (reply) => {
      reply
        .finally(() => signal.removeEventListener('abort', abort))
        .then((response) => resolve(deferBody(response, exchange, signal)), reject);
    });
    signal.addEventListener('abort', abort);
  });
}

/**
 * Outside a run. A polyfill stands back when it finds a `fetch`, so this does what it would have done,
 * and whatever a project uses to intercept XHR still sees the call.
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
