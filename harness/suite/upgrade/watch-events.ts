import { ONLY_WATCHES } from '../../runners/worker-plugin';
import type { FocusClue, ListenerClue } from './recording';

export type DomWindow = Window & typeof globalThis;

export interface EventWatcher {
  /** Runs `dispatch`, which sends an event that comes from the test and not from another listener. */
  input<T>(type: string, target: EventTarget, dispatch: () => T): T;
  /** Called before an event is dispatched, and again afterwards. */
  aroundDispatch(event: Event, target: EventTarget): void;
  heard(clue: ListenerClue | FocusClue): void;
  uncaught(error: unknown): void;
}

/** React binds its own listeners from functions with names like these, in every development build. */
const REACTS_OWN = /^bound dispatch\w*(Event|Update)$/;

export const CAPTURING_PHASE = 1;

type Listen = (this: unknown, type: string, listener: unknown, ...rest: unknown[]) => void;

const unpatched = new WeakMap<object, object>();

/** Before jsdom 16 all windows share their classes, so the patches of the last test file may still be on them. */
function unpatch(prototype: object, names: string[]): void {
  const methods =
    unpatched.get(prototype) ?? Object.fromEntries(names.map((name) => [name, Reflect.get(prototype, name)]));
  unpatched.set(prototype, methods);
  Object.assign(prototype, methods);
}

/**
 * Reports the page's events to `watcher`, and returns a function that gives the event being dispatched. It uses only
 * the public DOM, so it works with any DOM library.
 */
export function watchEvents(window: DomWindow, watcher: EventWatcher): () => Event | undefined {
  const { prototype } = window.EventTarget;
  const pressable = window.HTMLElement.prototype;
  unpatch(prototype, ['addEventListener', 'removeEventListener', 'dispatchEvent']);
  unpatch(pressable, ['click']);
  const dispatching: (Event | undefined)[] = [];
  // React 16 to 18 assign `window.event`, and in a copy of the window that value then stays for good.
  const liveEvent = (): Event | undefined => (window.event?.eventPhase ? window.event : undefined);

  function dispatch<T>(type: string, target: EventTarget, event: Event | undefined, send: () => T): T {
    // React 16 to 18 call components from events of their own.
    if (type.startsWith('react-') || type === 'error') return send();
    dispatching.push(event);
    if (event) watcher.aroundDispatch(event, target);
    try {
      return dispatching.length > 1 || liveEvent() ? send() : watcher.input(type, target, send);
    } finally {
      const sent = dispatching.pop();
      if (sent) watcher.aroundDispatch(sent, target);
    }
  }

  const send = prototype.dispatchEvent;
  prototype.dispatchEvent = function dispatchEvent(this: EventTarget | undefined, event) {
    return dispatch(String(event?.type), this ?? window, event, () => send.call(this, event));
  };
  const press = pressable.click;
  pressable.click = function click(this: HTMLElement) {
    dispatch('click', this, undefined, () => press.call(this));
  };

  // A runner stops reporting uncaught errors once the window's own `addEventListener` has been given a listener for them.
  const onError = (event: Event): void => {
    if (event.eventPhase === event.AT_TARGET) watcher.uncaught((event as ErrorEvent).error);
  };
  // The global object may be a mere copy of the window, which the document then claims as its view.
  const view = Reflect.get(Object.getPrototypeOf(window.document), 'defaultView', window.document) ?? window;
  prototype.addEventListener.call(view, 'error', Object.assign(onError, { [ONLY_WATCHES]: true }));
  const onClick = (event: Event): void => {
    if (dispatching.length > 0) dispatching[dispatching.length - 1] ??= event;
  };
  prototype.addEventListener.call(view, 'click', onClick, true);

  for (const [event, bubbling] of [
    ['focus', 'focusin'],
    ['blur', 'focusout'],
  ] as const) {
    let clue: FocusClue | undefined;
    // Testing Library sends the bubbling event first, and a browser second.
    let waiting: EventTarget | null = null;
    const onPlain = ({ target }: Event): void => {
      clue = { kind: 'focus', event, paired: waiting === target };
      waiting = null;
      watcher.heard(clue);
    };
    const onBubbling = ({ target }: Event): void => {
      if (clue && !clue.paired) clue.paired = true;
      else waiting = target;
      clue = undefined;
    };
    prototype.addEventListener.call(window.document, event, onPlain, true);
    prototype.addEventListener.call(window.document, bubbling, onBubbling, true);
  }

  const wrappers = new WeakMap<object, EventListener>();
  const ours = new WeakSet<object>();
  const placeOf = (target: unknown): string | undefined => {
    // Before jsdom 16, the next file's window may hold these methods when this one has been closed.
    const document: Document | null = window.document;
    if (!document) return undefined;
    if (target === document) return 'the document';
    if (target === document.body) return '<body>';
    return !target || (target as Window).document === document ? 'the window' : undefined;
  };

  function wrap(callback: EventListener): EventListener {
    const wrapper =
      wrappers.get(callback) ??
      function (this: unknown, event: Event) {
        const on = placeOf(event?.currentTarget) ?? 'the window';
        const clue: ListenerClue = {
          kind: 'listener',
          event: event?.type,
          on,
          afterStop: event?.cancelBubble === true,
        };
        // In the capture phase these listeners come before React's on every version.
        if (event?.eventPhase !== CAPTURING_PHASE) watcher.heard(clue);
        const result = callback.call(this, event);
        if (event?.cancelBubble && !clue.afterStop) clue.stops = true;
        return result;
      };
    wrappers.set(callback, wrapper);
    return wrapper;
  }

  function patch(owner: EventTarget): void {
    const [add, remove] = [owner.addEventListener as Listen, owner.removeEventListener as Listen];
    const methods: Record<string, Listen> = {
      addEventListener(type, callback, ...rest) {
        const isWatched = typeof callback === 'function' && type !== 'error' && !REACTS_OWN.test(callback.name);
        if (!isWatched || !placeOf(this) || ours.has(callback)) return add.call(this, type, callback, ...rest);
        const wrapper = wrap(callback as EventListener);
        ours.add(wrapper);
        return add.call(this, type, wrapper, ...rest);
      },
      removeEventListener(type, callback, ...rest) {
        // One function may listen both where it is watched and where it is not.
        if (wrappers.has(callback as object)) remove.call(this, type, wrappers.get(callback as object), ...rest);
        return remove.call(this, type, callback, ...rest);
      },
    };
    Object.assign(owner, methods);
  }

  if (Object.hasOwn(window, 'addEventListener')) patch(window);
  patch(prototype);
  return () => liveEvent() ?? dispatching.at(-1);
}
