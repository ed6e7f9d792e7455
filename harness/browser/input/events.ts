import { eventMap } from '@testing-library/user-event/dist/cjs/event/eventMap.js';
import { defineEvent } from '../window/event-classes';
import { EventCopies } from '../window/event-copies';
import type { BrowserWindow } from '../window/jsdom-internals';
import { type Key, keyCodeOf, locationOf } from './key-map';

export type Init = PointerEventInit & KeyboardEventInit & InputEventInit & ClipboardEventInit;

/** jsdom 26 has no `PointerEvent`. */
const POINTER_DEFAULTS = {
  pointerId: 0,
  pointerType: '',
  isPrimary: false,
  width: 1,
  height: 1,
  pressure: 0,
  tangentialPressure: 0,
  tiltX: 0,
  tiltY: 0,
  twist: 0,
};

function mouseFields(type: string, init: Init): Init {
  if (init.pointerType === 'touch' && init.pointerId) {
    return { which: 1, button: 0, isPrimary: type !== 'click', pressure: init.buttons };
  }
  const which = /down|up|click/.test(type) ? (init.button ?? 0) + 1 : 0;
  if (type.startsWith('pointer')) {
    const pointer = { pointerId: 1, pointerType: 'mouse', isPrimary: true, pressure: init.buttons ? 0.5 : 0 };
    return { ...pointer, which, button: which ? init.button : -1 };
  }
  // A click that a key made has no count and no pointer.
  if (type === 'click') return init.detail ? { which, pointerId: 1, pointerType: 'mouse' } : { which, pointerId: -1 };
  return { which };
}

function keyFields(type: string, init: Init): Init {
  const keyCode = type === 'keypress' ? init.charCode : keyCodeOf(init as Key);
  return { keyCode, which: keyCode, location: locationOf(init as Key) };
}

/** Builds the event that user-event asks for, with the class and the fields that Chromium gives it. */
function createEvent(window: BrowserWindow, Pointer: typeof PointerEvent, type: string, given: Init): Event {
  if (type === 'textInput') {
    const event = new window.UIEvent(type, { bubbles: true, cancelable: true, composed: true, view: window });
    return Object.assign(event, { data: given.data });
  }
  if (type.endsWith('pointercapture')) {
    return new Pointer(type, {
      ...given,
      ...mouseFields('pointermove', given),
      bubbles: true,
      composed: true,
      view: window,
    });
  }
  const { EventType, defaultInit } = eventMap[type as keyof typeof eventMap];
  const init = { ...defaultInit, ...given, view: window };
  switch (EventType) {
    case 'PointerEvent':
      return new Pointer(type, { ...init, ...mouseFields(type, init) });
    case 'MouseEvent':
      return new window.MouseEvent(type, { ...init, ...mouseFields(type, init) });
    case 'KeyboardEvent':
      return new window.KeyboardEvent(type, { ...init, ...keyFields(type, init) });
    case 'InputEvent': {
      if (!init.inputType) return new window.Event(type, init);
      const data = /^insert(Text|FromPaste)$/.test(init.inputType) ? init.data : null;
      return new window.InputEvent(type, { ...init, data, view: null });
    }
    case 'ClipboardEvent':
      return Object.assign(new window.Event(type, init), { clipboardData: given.clipboardData });
    default:
      return new window.Event(type, init);
  }
}

export interface EventMaker {
  PointerEvent: typeof PointerEvent;
  make(type: string, init: Init, modifiers: EventModifierInit): Event;
}

const makers = new WeakMap<BrowserWindow, EventMaker>();

/** Each window has one event maker, so that its events have the same classes in every run. */
export function eventMakerOf(window: BrowserWindow): EventMaker {
  const known = makers.get(window);
  if (known) return known;
  const Pointer = defineEvent('PointerEvent', window.MouseEvent, POINTER_DEFAULTS) as typeof PointerEvent;
  const copies = new EventCopies();
  function make(type: string, init: Init, modifiers: EventModifierInit): Event {
    let key = type;
    for (const name in modifiers) if (modifiers[name as 'altKey']) key += ` ${name}`;
    for (const name in init) {
      const value = init[name as keyof Init];
      if (name === 'relatedTarget' || value === undefined) continue;
      if (typeof value === 'object' && value !== null)
        return createEvent(window, Pointer, type, { ...init, ...modifiers });
      key += `\0${name}${typeof value}${value}`;
    }
    const create = (): Event => createEvent(window, Pointer, type, { ...init, ...modifiers, relatedTarget: null });
    return copies.get(key, create, init.relatedTarget);
  }
  const maker = { PointerEvent: Pointer, make };
  makers.set(window, maker);
  return maker;
}
