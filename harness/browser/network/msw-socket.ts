import type { RunVersion } from '../../search/versions';
import { symbolOf } from '../window/jsdom-internals';
import type { ServerEnd } from './connection';
import type { MswSocketHandler } from './msw';
import { type Line, LOST } from './network';
import { frameOf, type Guard } from './peer';

type Listener = (event: Event) => unknown;

const NO_CODE = 1005;

export function servesSocket(handler: MswSocketHandler, url: string): boolean {
  // MSW 2.6 and 2.7 read the URL from an event.
  const event = { data: { client: { url: new URL(url) } } };
  return handler.parse({ url, event, resolutionContext: { baseUrl: location.href } } as never).match.matches;
}

/** MSW 2.6 and 2.7 have no `run`. They take the connection as an event, through a method whose key is a symbol. */
function handOver(handler: MswSocketHandler, connection: object): unknown {
  const key = symbolOf(Object.getPrototypeOf(handler), 'kDispatchEvent');
  if (key && !handler.run)
    return Reflect.get(handler, key).call(handler, new MessageEvent('connection', { data: connection }));
  return handler.run?.(connection as never, { baseUrl: location.href });
}

/** Hands a connection to MSW's `ws` handlers, as the `client` that they expect. */
export function connectMsw(
  handlers: MswSocketHandler[],
  end: ServerEnd,
  guard: Guard,
  refuse: () => void,
  version: RunVersion,
): Line {
  const { url, protocols, givenProtocols } = end.caller;
  // Under MSW's own server a handler gets what the page gave, and not what a network would make of it.
  const isCurrent = (): boolean => version.request('network as the standards say');
  const target = new EventTarget();
  const guarded = new WeakMap<Listener, Listener>();
  const client = {
    id: end.id,
    socket: end.caller.socket,
    url: new URL(url),
    send: (data: unknown) => end.send(frameOf(data)),
    close: (code = 1000, reason = '') => end.close(code, reason),
    addEventListener(type: string, listener: Listener, options?: AddEventListenerOptions) {
      if (!guarded.has(listener)) guarded.set(listener, (event) => guard(() => listener.call(client, event)));
      target.addEventListener(type, guarded.get(listener) as Listener, options);
    },
    removeEventListener: (type: string, listener: Listener, options?: EventListenerOptions) =>
      target.removeEventListener(type, guarded.get(listener) ?? null, options),
  };
  const server = { connect: refuse, send: refuse, close() {}, addEventListener() {}, removeEventListener() {} };
  const info = {
    get protocols() {
      return isCurrent() ? givenProtocols : protocols;
    },
  };
  const connection = { client, server, info };
  for (const handler of handlers) guard(() => handOver(handler, connection));
  return {
    send(frame, original) {
      const data = typeof frame === 'string' ? frame : isCurrent() ? original : new Uint8Array(frame);
      target.dispatchEvent(new MessageEvent('message', { data, origin: url, cancelable: true }));
    },
    close(code, reason) {
      const isClean = code !== LOST && isCurrent();
      target.dispatchEvent(
        new CloseEvent('close', { code: isClean && code === NO_CODE ? 1000 : code, reason, wasClean: isClean }),
      );
    },
  };
}

/** Empties the `clients` of MSW's links, by sending the message that MSW sends when it stops in a browser. */
export function forgetMswClients(): void {
  window.dispatchEvent(new MessageEvent('message', { data: { type: 'msw/worker:stop' } }));
}
