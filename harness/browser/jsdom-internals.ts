/** The parts of jsdom that the public DOM cannot reach. Checked against jsdom 26. */

export type BrowserWindow = Window & typeof globalThis;

export interface EventImpl {
  type: string;
  isTrusted: boolean;
  timeStamp: number;
  error?: unknown;
  target: NodeImpl | null;
}

export type ListenerCallback = ((this: unknown, event: EventImpl) => void) & { objectReference?: unknown };

export interface Listener {
  callback: ListenerCallback;
  options: { capture: boolean };
}

export interface TargetImpl {
  _eventListeners: Record<string, Listener[]>;
  _dispatch(event: EventImpl, ...rest: unknown[]): boolean;
  addEventListener(type: string, callback: ListenerCallback | null, options: unknown): void;
}

/** Where the `on…` properties live: on a node's impl, and on the window itself. */
export interface HandlerOwner {
  _eventHandlers?: Record<string, unknown>;
  _registeredHandlers?: Set<string>;
}

export interface NodeImpl extends TargetImpl, HandlerOwner {
  _ownerDocument: DocumentImpl;
  _registeredObserverList: unknown[];
  _remove(child: NodeImpl, ...rest: unknown[]): void;
  _activationBehavior(event: EventImpl): void;
  focus(): void;
  select(): void;
}

export interface DocumentImpl extends NodeImpl {
  _lastFocusedElement: NodeImpl | null;
  _URL: unknown;
  _latestEntry: unknown;
  _cookieJar: {
    getCookiesSync(url: string, options: { allPaths: boolean }): object[];
    setCookieSync(cookie: object, url: string): void;
    removeAllCookiesSync(): void;
  };
}

export interface WindowInternals extends HandlerOwner {
  _localStorage: Storage;
  _sessionStorage: Storage;
  _sessionHistory: {
    _entries: object[];
    _currentIndex: number;
    _historyTraversalQueue: Set<unknown>;
    _queueHistoryTraversalTask(step: () => void): void;
    traverseHistory(entry: object, flags?: object): void;
    _fireEvents(stateChanged: boolean, hashChanged: boolean, ...rest: unknown[]): void;
  };
}

const keys = new Map<string, symbol>();

function read<T>(object: object, description: string): T {
  const key = keys.get(description) ?? Object.getOwnPropertySymbols(object).find((s) => s.description === description);
  if (key) keys.set(description, key);
  return (key && (object as Record<symbol, T>)[key]) as T;
}

export function implOf<T = NodeImpl>(wrapper: object): T {
  return read<T>(wrapper, 'impl');
}

export function wrapperOf<T = HTMLElement>(impl: object): T {
  return read<T>(impl, 'wrapper');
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
