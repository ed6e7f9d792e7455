// Vitest leaves Node's globals in the window, where Jest has none. These keep them from changing a run.

import { callerFile } from '../../browser/loop/call-site';
import { type BrowserWindow, bytesOf } from '../../browser/window/jsdom-internals';

const REACT_FILE = /[\\/](react-dom|react-test-renderer|scheduler)[\\/](cjs|umd)[\\/]/;

/** Makes a property read as undefined to React alone. */
function hideFromReact(owner: object, name: string): void {
  let value: unknown = Reflect.get(owner, name);
  const get = (): unknown => (REACT_FILE.test(callerFile(get)) ? undefined : value);
  const set = (next: unknown): void => {
    value = next;
  };
  Object.defineProperty(owner, name, { configurable: true, get, set });
}

/**
 * Call after the host has made `setImmediate` a property that wraps what it is given. Vitest assigns
 * it for each message that it sends, so here the wrapping is done only by the returned function.
 */
export function adoptImmediates(window: BrowserWindow, originals: Record<string, unknown>): () => void {
  const wrappers = Object.entries(originals).map(([name, original]) => {
    const wrapping = Object.getOwnPropertyDescriptor(window, name);
    const wrapped = new WeakSet<object>();
    Object.defineProperty(window, name, { value: original, configurable: true, writable: true });
    return (): void => {
      const current = Reflect.get(window, name);
      if (typeof current !== 'function' || wrapped.has(current)) return;
      wrapping?.set?.(current);
      const wrapper = wrapping?.get?.();
      wrapped.add(wrapper);
      Reflect.set(window, name, wrapper);
    };
  });
  // React prefers it to a browser's MessageChannel, and then gives updates other priorities.
  hideFromReact(window, 'setImmediate');
  const wrap = (): void => {
    for (const wrapper of wrappers) wrapper();
  };
  wrap();
  return wrap;
}

/** React would measure every render into Node's performance buffer, which nothing empties in a long search. */
export function hideUserTiming(window: BrowserWindow): void {
  for (const name of ['mark', 'measure']) hideFromReact(window.performance, name);
}

/** Node's `fetch`, for outside a run. It is handed the window's `Request`, which knows jsdom's bodies and signals. */
export function nodeFetch(window: BrowserWindow): typeof fetch {
  return async (input, init) => {
    const request = new window.Request(input, init);
    const controller = new AbortController();
    const { signal } = request;
    signal.throwIfAborted();
    signal.addEventListener('abort', () => controller.abort(signal.reason));
    return Object.setPrototypeOf(await fetch(request, { signal: controller.signal }), window.Response.prototype);
  };
}

/** Node's `URL`, whose `createObjectURL` also takes jsdom's blobs. */
export function urlClass(): typeof URL {
  return class extends URL {
    static override createObjectURL(blob: Blob): string {
      const bytes = bytesOf(blob);
      return URL.createObjectURL(bytes ? new Blob([bytes], { type: blob.type }) : blob);
    }

    static override [Symbol.hasInstance](value: unknown): boolean {
      return value instanceof URL;
    }
  };
}
