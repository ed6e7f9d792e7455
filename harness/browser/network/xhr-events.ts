import { type BrowserWindow, dispatchTrusted, implOf } from '../window/jsdom-internals';

const TYPES = ['readystatechange', 'loadstart', 'progress', 'load', 'error', 'abort', 'timeout', 'loadend'];

export interface XhrTarget extends EventTarget {
  /** With `bytes`, a progress event. */
  fire(type: string, bytes?: number, total?: number): void;
}

/** The base of an XHR and of its `upload`: an event target with `on…` properties. */
export function createXhrTarget(window: BrowserWindow): new () => XhrTarget {
  const handlers = new WeakMap<object, Map<string, unknown>>();

  class Target extends window.EventTarget {
    constructor() {
      super();
      // jsdom sets `window.event`, and reports a listener's throw, only for targets that it can trace to a document.
      Object.defineProperty(this, '_ownerDocument', { value: implOf(window.document) });
      handlers.set(this, new Map());
    }

    fire(type: string, loaded?: number, total = loaded): void {
      const init = { loaded, total, lengthComputable: Boolean(total) };
      dispatchTrusted(this, loaded === undefined ? new window.Event(type) : new window.ProgressEvent(type, init));
    }
  }

  for (const type of TYPES) {
    Object.defineProperty(Target.prototype, `on${type}`, {
      get(this: Target) {
        return handlers.get(this)?.get(type) ?? null;
      },
      set(this: Target, handler: unknown) {
        const own = handlers.get(this) as Map<string, unknown>;
        if (!own.has(type))
          this.addEventListener(type, (event) => (own.get(type) as EventListener | null)?.call(this, event));
        own.set(type, typeof handler === 'function' ? handler : null);
      },
    });
  }
  return Target;
}
