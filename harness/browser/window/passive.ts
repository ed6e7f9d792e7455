import { type BrowserWindow, implOf, type Listener, type TargetImpl } from './jsdom-internals';

const SCROLL_BLOCKERS = ['touchstart', 'touchmove'];
/** The listeners that were added with `passive: false`, which jsdom does not tell from no option at all. */
const explicitlyActive = new WeakSet<object>();

/**
 * Records which touch listeners are added with `passive: false`. Call it once for a window, before any module loads.
 */
export function noteActiveListeners({ EventTarget }: BrowserWindow): void {
  EventTarget.prototype.addEventListener = new Proxy(EventTarget.prototype.addEventListener, {
    apply(add, self, args) {
      const [type, listener, options] = args;
      if (options?.passive === false && listener && SCROLL_BLOCKERS.includes(type)) explicitlyActive.add(listener);
      return Reflect.apply(add, self, args);
    },
  });
}

/**
 * Runs `dispatch` with Chromium's rule that a touch listener on the window, the document or the body is passive by
 * default. `blocks` tells whether any listener on the event's path is not passive.
 */
export function withPassiveDefaults<T>(window: BrowserWindow, path: Element[], dispatch: (blocks: boolean) => T): T {
  const { document } = window;
  const activeOn = (targets: EventTarget[]): Listener[] =>
    targets
      .flatMap((target) => SCROLL_BLOCKERS.flatMap((type) => implOf<TargetImpl>(target)._eventListeners[type] ?? []))
      .filter(({ options }) => !options.passive);
  const byDefault = activeOn([window, document, document.documentElement, document.body]).filter(
    ({ callback }) => !explicitlyActive.has(callback.objectReference as object),
  );
  for (const { options } of byDefault) options.passive = true;
  try {
    return dispatch(activeOn([...path, document, window]).length > 0);
  } finally {
    for (const { options } of byDefault) options.passive = false;
  }
}
