import type { ServerEnd } from './connection';
import type { MswSocketHandler } from './msw';
import type { Line } from './network';
import { frameOf, type Guard } from './peer';

type Listener = (event: Event) => unknown;

export function servesSocket(handler: MswSocketHandler, url: string): boolean {
  return handler.parse({ url, resolutionContext: { baseUrl: location.href } }).match.matches;
}

/** Hands a connection to MSW's `ws` handlers, as the `client` that they expect. */
export function connectMsw(handlers: MswSocketHandler[], end: ServerEnd, guard: Guard, refuse: () => void): Line {
  const { url, protocols } = end.caller;
  const target = new EventTarget();
  const guarded = new WeakMap<Listener, Listener>();
  const client = {
    id: end.id,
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
  const connection = { client, server, info: { protocols } };
  for (const handler of handlers) guard(() => handler.run(connection as never, { baseUrl: location.href }));
  return {
    send(frame) {
      const data = typeof frame === 'string' ? frame : new Uint8Array(frame);
      target.dispatchEvent(new MessageEvent('message', { data, origin: url, cancelable: true }));
    },
    close: (code, reason) => void target.dispatchEvent(new CloseEvent('close', { code, reason })),
  };
}

/** Empties the `clients` of MSW's links, by sending the message that MSW sends when it stops in a browser. */
export function forgetMswClients(): void {
  window.dispatchEvent(new MessageEvent('message', { data: { type: 'msw/worker:stop' } }));
}
