import type { BrowserWindow } from '../window/jsdom-internals';
import { type Classes, createClasses } from './classes';
import { fetchInRun, fetchOverXhr } from './fetch';
import { NETWORK_KEY, type Network } from './network';
import { createXhr } from './xhr';

/** What goes with `fetch`, and what MSW looks for when it loads. */
const FROM_NODE = ['ReadableStream', 'WritableStream', 'TransformStream', 'TextDecoder', 'TextEncoder'];

/** Node loads these classes on first use, which takes longer than most test files should pay for. */
function defineLazily(window: BrowserWindow, name: string, make: () => unknown): void {
  const set = (value: unknown): void =>
    void Object.defineProperty(window, name, { value, configurable: true, writable: true });
  const get = (): unknown => {
    set(make());
    return Reflect.get(window, name);
  };
  if (!(name in window)) Object.defineProperty(window, name, { configurable: true, get, set });
}

/** Gives the window a `fetch` and an XHR that go to the run during one. They stay the same objects, as modules capture them. */
export function installNetwork(window: BrowserWindow): void {
  const { fetch: ownFetch, XMLHttpRequest: OwnXhr } = window;
  let classes: Classes | undefined;
  let VirtualXhr: (new () => EventTarget) | undefined;
  const network: Network = {
    transport: undefined,
    get Request() {
      classes ??= createClasses(window);
      return classes.Request;
    },
    get Response() {
      classes ??= createClasses(window);
      return classes.Response;
    },
    fetch(...args) {
      if (network.transport) return fetchInRun(window, network, network.transport, args);
      return ownFetch ? ownFetch(...args) : fetchOverXhr(window, network, args);
    },
    XMLHttpRequest: new Proxy(OwnXhr, {
      construct(target, args, newTarget) {
        if (!network.transport) return Reflect.construct(target, args, newTarget);
        VirtualXhr ??= createXhr(window, network);
        return new VirtualXhr();
      },
    }),
  };
  const isXhr = (value: unknown): boolean =>
    [OwnXhr, VirtualXhr].some((kind) => Object.prototype.isPrototypeOf.call(kind?.prototype ?? {}, value as object));
  Object.defineProperty(OwnXhr, Symbol.hasInstance, { value: isXhr, configurable: true });
  Object.defineProperty(window, NETWORK_KEY, { value: network, configurable: true });
  Object.assign(window, { fetch: network.fetch, XMLHttpRequest: network.XMLHttpRequest });
  defineLazily(window, 'Request', () => network.Request);
  defineLazily(window, 'Response', () => network.Response);
  for (const name of FROM_NODE) defineLazily(window, name, () => Reflect.get(globalThis, name));
}
