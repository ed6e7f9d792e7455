import { active } from './active';
import { type BrowserWindow, type HandlerOwner, implOf } from './jsdom-internals';

const OF_DOCUMENTS = 'visibilitychange selectionchange';
const OF_ALL_NODES =
  'pointerdown pointerup pointermove pointerover pointerout pointerenter pointerleave ' +
  'transitionrun transitionstart transitionend transitioncancel animationstart animationiteration animationend';

/** The handler is kept with jsdom's own, so that it is taken away with them when the run ends. */
function defineHandlerProperty(prototype: object, type: string): void {
  const handlerOf = (target: EventTarget): unknown => implOf<HandlerOwner | undefined>(target)?._eventHandlers?.[type];
  function listener(this: EventTarget, event: Event): void {
    const handler = handlerOf(this);
    if (typeof handler !== 'function' || !active.run?.world.version.request('more of the platform')) return;
    if (handler.call(this, event) === false) event.preventDefault();
  }
  Object.defineProperty(prototype, `on${type}`, {
    configurable: true,
    get() {
      return handlerOf(this) ?? null;
    },
    set(this: EventTarget, handler: unknown) {
      const impl = implOf<HandlerOwner>(this);
      impl._eventHandlers = { ...impl._eventHandlers, [type]: handler };
      this.addEventListener(type, listener);
    },
  });
}

/** Defines the `on…` properties that jsdom lacks for events that a run sends. Their handlers are called only in a run. */
export function supplyHandlerProperties({ document, Document, HTMLElement }: BrowserWindow): void {
  function supply(prototype: object, sample: Node, types: string): void {
    // jsdom declares `onvisibilitychange`, but its implementation lacks it.
    for (const type of types.split(' ')) if (!(`on${type}` in implOf(sample))) defineHandlerProperty(prototype, type);
  }
  supply(Document.prototype, document, `${OF_DOCUMENTS} ${OF_ALL_NODES}`);
  supply(HTMLElement.prototype, document.createElement('p'), OF_ALL_NODES);
}
