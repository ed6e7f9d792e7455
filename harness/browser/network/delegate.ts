import { type BrowserWindow, implOf } from '../window/jsdom-internals';

/**
 * Forwards members of a jsdom prototype to the run's own implementation, if `engineOf` returns one. The forwarding is
 * on the prototype, so an app's subclasses and patches of the prototype work as they do in a browser.
 */
export function delegate(prototype: object, names: string[], engineOf: (self: object) => object | undefined): void {
  for (const name of names) {
    const { value, get, set, ...rest } = Object.getOwnPropertyDescriptor(prototype, name) as PropertyDescriptor;
    const through = (real: (...args: never[]) => unknown, virtual: (engine: object, args: unknown[]) => unknown) =>
      new Proxy(real, {
        apply(_, self, args) {
          const engine = engineOf(self);
          return engine ? virtual(engine, args) : Reflect.apply(real, self, args);
        },
      });
    Object.defineProperty(prototype, name, {
      ...rest,
      ...(value && { value: through(value, (engine, args) => Reflect.apply(Reflect.get(engine, name), engine, args)) }),
      ...(get && { get: through(get, (engine) => Reflect.get(engine, name)) }),
      ...(set && { set: through(set, (engine, [next]) => Reflect.set(engine, name, next)) }),
    });
  }
}

/** Gives `owner` an `on…` property for each type, whose handlers listen on `target`. */
export function defineHandlers(window: BrowserWindow, owner: object, target: EventTarget, types: string[]): void {
  // jsdom sets `window.event`, and reports a listener's throw, only for targets that it can trace to a document.
  Object.defineProperty(target, '_ownerDocument', { value: implOf(window.document) });
  for (const type of types) {
    let handler: EventListener | null = null;
    const listener = (event: Event): void => handler?.call(target, event);
    Object.defineProperty(owner, `on${type}`, {
      configurable: true,
      get: () => handler,
      set(next: unknown) {
        handler = typeof next === 'function' ? (next as EventListener) : null;
        window.EventTarget.prototype[handler ? 'addEventListener' : 'removeEventListener'].call(target, type, listener);
      },
    });
  }
}

/** Resolves a URL against the page's address. An invalid one throws the `SyntaxError` that XHR and sockets throw. */
export function parseUrl(window: BrowserWindow, url: unknown): URL {
  const { baseURI } = window.document;
  if (URL.canParse(String(url), baseURI)) return new URL(String(url), baseURI);
  throw new window.DOMException(`The URL '${url}' is invalid.`, 'SyntaxError');
}

/** What HTTP allows as a method, a header's name or a socket's protocol. */
export const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
