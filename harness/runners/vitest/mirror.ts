import { runInNewContext } from 'node:vm';
import { type BrowserWindow, implOf } from '../../browser/window/jsdom-internals';

/** These globals stay Node's own, as in Vitest's jsdom environment, since Node's APIs and the project's tests expect them. */
const KEPT =
  /^((set|clear)(Timeout|Interval)|queueMicrotask|performance|crypto|console|atob|btoa|URL(SearchParams)?|Headers)$/;
/** jsdom times `AbortSignal.timeout` and `history.back` with the timers of its own window, which a run must control too. */
const USED_BY_JSDOM = ['setTimeout', 'clearTimeout'];
const ITSELF = ['window', 'self', 'top', 'parent', 'frames'];
/** Event handlers and jsdom's private fields, which jsdom has to see change. */
const WRITTEN_THROUGH = /^(on|_)/;
const LISTENER_METHODS = ['addEventListener', 'removeEventListener', 'dispatchEvent'];

function define(global: object, key: PropertyKey, value: unknown): void {
  Object.defineProperty(global, key, { value, configurable: true, writable: true, enumerable: true });
}

function forward(global: object, window: BrowserWindow, name: string): void {
  const value: unknown = Object.getOwnPropertyDescriptor(window, name)?.value;
  if (typeof value === 'function' || LISTENER_METHODS.includes(name)) {
    define(global, name, /^[A-Z]/.test(name) ? value : Reflect.get(window, name).bind(window));
    return;
  }
  Object.defineProperty(global, name, {
    configurable: true,
    get: () => Reflect.get(window, name),
    set: (next) => (WRITTEN_THROUGH.test(name) ? Reflect.set(window, name, next) : define(global, name, next)),
  });
}

/** Makes Node's global object stand for a jsdom window, to jsdom as well: it is the target of the window's events. */
export function mirrorWindow(global: object, window: BrowserWindow): void {
  const language = new Set<string>(runInNewContext('Object.getOwnPropertyNames(globalThis)'));
  for (const name of [...Object.getOwnPropertyNames(window), ...LISTENER_METHODS]) {
    if (!language.has(name) && !KEPT.test(name)) forward(global, window, name);
  }
  for (const name of USED_BY_JSDOM) {
    Object.defineProperty(window, name, { configurable: true, get: () => Reflect.get(global, name) });
  }
  for (const name of ITSELF) define(global, name, global);
  for (const key of [...Object.getOwnPropertySymbols(window), 'constructor']) {
    Object.defineProperty(global, key, { value: Reflect.get(window, key), configurable: true, writable: true });
  }
  Reflect.set(window, '_globalProxy', global);
  Reflect.set(implOf(window.document), '_defaultView', global);
}

/** Returns a function that puts the properties of `global` back as they are now. */
export function saveGlobals(global: object): () => void {
  const saved = new Map(Reflect.ownKeys(global).map((key) => [key, Reflect.getOwnPropertyDescriptor(global, key)]));
  return () => {
    for (const key of Reflect.ownKeys(global)) {
      // Vitest's own state is added later, and outlives an environment.
      if (!saved.has(key) && !/vitest/i.test(String(key))) Reflect.deleteProperty(global, key);
    }
    for (const [key, descriptor] of saved) if (descriptor) Reflect.defineProperty(global, key, descriptor);
  };
}
