/** The private parts of jsdom that the harness uses. `verifyJsdom` checks that they are still there. */

export type BrowserWindow = Window & typeof globalThis;

export interface EventImpl {
  type: string;
  isTrusted: boolean;
  timeStamp: number;
  /** The run in which the event was created, if any. */
  createdIn?: object;
  error?: unknown;
  target: NodeImpl | null;
}

export type ListenerCallback = ((this: unknown, event: EventImpl) => void) & { objectReference?: unknown };

export interface Listener {
  callback: ListenerCallback;
  options: { capture: boolean; once: boolean; passive: boolean };
}

export interface TargetImpl {
  _eventListeners: Record<string, Listener[]>;
  _dispatch(event: EventImpl, ...rest: unknown[]): boolean;
  addEventListener(type: string, callback: ListenerCallback | null, options: unknown): void;
}

/** The object that stores the `on…` handlers: a node's implementation, or the window itself. */
export interface HandlerOwner {
  _eventHandlers?: Record<string, unknown>;
  _registeredHandlers?: Set<string>;
}

export interface NodeImpl extends TargetImpl, HandlerOwner {
  _ownerDocument: DocumentImpl;
  _registeredObserverList: unknown[];
  _referencedRanges: Set<unknown>;
  _remove(child: NodeImpl, ...rest: unknown[]): void;
  _activationBehavior(event: EventImpl): void;
  focus(): void;
  select(): void;
}

/** A cookie of tough-cookie, the library behind jsdom's cookie jar. */
export interface Cookie {
  key: string;
  value: string;
  domain: string;
  path: string;
  expires: Date | 'Infinity';
  maxAge?: number | null;
  creationIndex: number;
}

export interface DocumentImpl extends NodeImpl {
  _lastFocusedElement: NodeImpl | null;
  _URL: unknown;
  _latestEntry: unknown;
  _cookieJar: {
    getCookiesSync(url: string, options: { allPaths: boolean }): Cookie[];
    getCookieStringSync(url: string, options?: object): string;
    setCookieSync(cookie: Cookie | string, url: string, options?: object): Cookie | undefined;
    removeAllCookiesSync(): void;
  };
}

export type JsdomWindow = BrowserWindow & WindowInternals;

interface WindowInternals extends HandlerOwner {
  _localStorage: Storage;
  _sessionStorage: Storage;
  _sessionHistory: {
    _entries: { stateObject?: unknown }[];
    _currentIndex: number;
    _historyTraversalQueue: Set<unknown>;
    _queueHistoryTraversalTask(step: () => void): void;
    traverseHistory(entry: object, flags?: object): void;
    _fireEvents(stateChanged: boolean, hashChanged: boolean, ...rest: unknown[]): void;
  };
}

/** The symbols by which jsdom links a DOM object to its implementation and back. They are looked up on first use. */
let implKey: symbol | undefined;
let wrapperKey: symbol | undefined;

/** The symbol with this description among an object's own keys. */
export function symbolOf(object: object, description: string): symbol | undefined {
  return Object.getOwnPropertySymbols(object).find((symbol) => symbol.description === description);
}

export function implOf<T = NodeImpl>(wrapper: object): T {
  implKey ??= symbolOf(wrapper, 'impl');
  return (implKey && (wrapper as Record<symbol, T>)[implKey]) as T;
}

export function wrapperOf<T = HTMLElement>(impl: object): T {
  wrapperKey ??= symbolOf(impl, 'wrapper');
  return (wrapperKey && (impl as Record<symbol, T>)[wrapperKey]) as T;
}

/** Links a new object to an implementation that inherits from one of jsdom's. */
export function pair<T extends object>(wrapper: T, impl: Record<symbol, unknown>): T {
  wrapperKey ??= symbolOf(Object.getPrototypeOf(impl), 'wrapper');
  impl[wrapperKey as symbol] = wrapper;
  return Object.defineProperty(wrapper, implKey as symbol, { value: impl, configurable: true });
}

/** Returns the bytes of a jsdom `Blob` without copying them, or undefined for any other object. */
export function bytesOf(blob: Blob): Uint8Array<ArrayBuffer> | undefined {
  const impl = implOf<Partial<Record<'_buffer' | '_bytes', Uint8Array<ArrayBuffer>>> | undefined>(blob);
  return impl?._buffer ?? impl?._bytes;
}

/** Dispatches as the browser does: `dispatchEvent` would mark the event as untrusted. */
export function dispatchTrusted(target: EventTarget, event: Event): boolean {
  const impl = implOf<EventImpl>(event);
  impl.isTrusted = true;
  return implOf<TargetImpl>(target)._dispatch(impl);
}

/** Replaces a method on the prototype of `impl` that defines it, and returns what puts it back. */
export function patchMethod<T extends object, K extends keyof T>(
  impl: T,
  name: K,
  replace: (original: T[K]) => T[K],
): () => void {
  let owner: T = impl;
  while (!Object.hasOwn(owner, name)) owner = Object.getPrototypeOf(owner);
  const original = owner[name];
  owner[name] = replace(original);
  return () => {
    owner[name] = original;
  };
}
