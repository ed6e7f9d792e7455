import type { BrowserWindow } from '../window/jsdom-internals';
import { defineValue } from '../window/properties';
import { blobAt, standInForBlobUrls } from './blob-urls';
import { type Classes, createClasses } from './classes';
import { createEventSource } from './event-source';
import { fetchInRun, fetchOverXhr } from './fetch';
import { NETWORK_KEY, type Network } from './network';
import { acceptNodeHeaders, encoderIn } from './realm';
import { createWebSocket } from './websocket';
import { installXhr } from './xhr';

/** The classes that the window takes from Node. Apps use them with `fetch`, and MSW looks for them when it loads. */
const FROM_NODE =
  'ReadableStream ReadableStreamDefaultReader ReadableStreamBYOBReader ReadableStreamDefaultController ' +
  'WritableStream WritableStreamDefaultWriter TransformStream ByteLengthQueuingStrategy CountQueuingStrategy ' +
  'TextDecoder TextDecoderStream TextEncoderStream';

type ParseDataUrl = (url: string) => { mimeType: object; body: Uint8Array<ArrayBuffer> } | null;

/** Node loads these classes on first use, which takes longer than most test files should pay for. */
function defineLazily(window: BrowserWindow, name: string, make: () => unknown): void {
  const set = (value: unknown): object => defineValue(window, name, value);
  const get = (): unknown => Reflect.get(set(make()), name);
  if (!(name in window)) Object.defineProperty(window, name, { configurable: true, get, set });
}

/**
 * Gives the window a `fetch`, an XHR and sockets that use the run's network during a run. They are never replaced
 * afterwards, because modules keep references to them.
 */
export function installNetwork(window: BrowserWindow): void {
  const { fetch: ownFetch, XMLHttpRequest } = window;
  let made: Classes | undefined;
  function classes(): Classes {
    made ??= createClasses(window);
    return made;
  }
  const network: Network = {
    transport: undefined,
    fetch,
    XMLHttpRequest,
    WebSocket: window.WebSocket,
    EventSource: undefined,
    get Request() {
      return classes().Request;
    },
    get Response() {
      return classes().Response;
    },
    isStreamed: (response) => classes().isStreamed(response),
    peekBody: (message) => classes().peekBody(message),
    decode(url) {
      const blob = blobAt(url);
      if (blob) return new network.Response(blob, { statusText: 'OK' });
      const data = (require('data-urls') as ParseDataUrl)(url);
      if (!data) return undefined;
      return new network.Response(data.body, { statusText: 'OK', headers: { 'content-type': String(data.mimeType) } });
    },
  };
  function fetch(...args: Parameters<typeof ownFetch>): Promise<Response> {
    if (network.transport) return fetchInRun(window, network, network.transport, args);
    return ownFetch ? ownFetch(...args) : fetchOverXhr(window, network, args);
  }
  installXhr(window, network);
  standInForBlobUrls(window);
  const sockets = { WebSocket: createWebSocket(window, network), EventSource: createEventSource(window, network) };
  Object.assign(network, sockets);
  Object.assign(window, { fetch, ...sockets });
  Object.defineProperty(window, NETWORK_KEY, { value: network, configurable: true });
  acceptNodeHeaders(window);
  defineLazily(window, 'Request', () => network.Request);
  defineLazily(window, 'Response', () => network.Response);
  // A runner may have put Node's own into a window of another realm.
  if (window.Uint8Array !== Uint8Array && window.TextEncoder === TextEncoder)
    Reflect.deleteProperty(window, 'TextEncoder');
  defineLazily(window, 'TextEncoder', () => encoderIn(window));
  for (const name of FROM_NODE.split(' ')) defineLazily(window, name, () => Reflect.get(globalThis, name));
}
