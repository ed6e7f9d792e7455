import { active } from '../window/active';
import {
  type BrowserWindow,
  type EventImpl,
  implOf,
  type Listener,
  patchMethod,
  wrapperOf,
} from '../window/jsdom-internals';
import type { JsdomRequire } from './jsdom-copy';

const [NONE, CAPTURING, AT_TARGET, BUBBLING] = [0, 1, 2, 3];
const DOCUMENT = 9;

interface Item {
  nodeType?: number;
  parentNode?: Item | null;
  _assignedSlot?: unknown;
  _defaultView?: { _currentEvent: unknown } | null;
  _eventListeners: Record<string, Listener[] | undefined>;
  _dispatch(event: DispatchedEvent, override?: unknown): boolean;
}

interface DispatchedEvent extends Omit<EventImpl, 'target'> {
  bubbles: boolean;
  eventPhase: number;
  target: Item;
  currentTarget: unknown;
  relatedTarget?: Item | null;
  _path: { item: Item }[];
  _dispatchFlag: boolean;
  _canceledFlag: boolean;
  _inPassiveListenerFlag: boolean;
  _stopPropagationFlag: boolean;
  _stopImmediatePropagationFlag: boolean;
}

/** A node and its ancestors up to the document, unless it is off the page or has to do with a shadow tree. */
function plainPath(node: Item): { item: Item }[] | undefined {
  const path = [];
  for (let item: Item | null | undefined = node; item && !item._assignedSlot; item = item.parentNode) {
    path.push({ item });
    if (item.nodeType === DOCUMENT) return path;
  }
  return undefined;
}

/**
 * Dispatches events faster when no shadow tree is involved. jsdom looks for shadow roots above every node of the path.
 * `click` and `load` are left to jsdom, since a click may activate an element and `load` does not reach the window.
 */
export function shortenDispatch({ document }: BrowserWindow, load: JsdomRequire): void {
  const reportException = load<(window: object, error: unknown) => void>('../helpers/runtime-script-errors');

  function invoke(event: DispatchedEvent, item: Item, capture: boolean, window: { _currentEvent: unknown }): void {
    const listeners = item._eventListeners[event.type];
    if (!listeners || event._stopPropagationFlag) return;
    for (const listener of listeners.slice()) {
      const { options } = listener;
      if (options.capture !== capture || !listeners.includes(listener)) continue;
      if (options.once) listeners.splice(listeners.indexOf(listener), 1);
      const outer = window._currentEvent;
      window._currentEvent = event;
      event.currentTarget = wrapperOf(item);
      event.eventPhase = item === event.target ? AT_TARGET : capture ? CAPTURING : BUBBLING;
      event._inPassiveListenerFlag = Boolean(options.passive);
      try {
        listener.callback.call(event.currentTarget, event as never);
      } catch (error) {
        reportException(window, error);
      }
      event._inPassiveListenerFlag = false;
      window._currentEvent = outer;
      if (event._stopImmediatePropagationFlag) return;
    }
  }

  patchMethod(
    implOf<Item>(document),
    '_dispatch',
    (original) =>
      function (this: Item, event, override) {
        const { type, relatedTarget } = event;
        const isPlain =
          active.run &&
          !override &&
          type !== 'click' &&
          type !== 'load' &&
          (!relatedTarget || plainPath(relatedTarget));
        const path = isPlain ? plainPath(this) : undefined;
        const window = path?.at(-1)?.item._defaultView;
        if (!path || !window) return original.call(this, event, override);
        path.push({ item: implOf<Item>(window) });
        event._dispatchFlag = true;
        event._path = path;
        event.target = this;
        event.relatedTarget = relatedTarget && wrapperOf<Item>(relatedTarget);
        for (let at = path.length - 1; at >= 0; at--) invoke(event, path[at]?.item as Item, true, window);
        for (let at = 0; at < (event.bubbles ? path.length : 1); at++)
          invoke(event, path[at]?.item as Item, false, window);
        event.eventPhase = NONE;
        event.currentTarget = null;
        event._path = [];
        event._dispatchFlag = event._stopPropagationFlag = event._stopImmediatePropagationFlag = false;
        return !event._canceledFlag;
      },
  );
}
