import { behavior } from '@testing-library/user-event/dist/cjs/event/behavior/index.js';
import { createConfig, createInstance, type Instance } from '@testing-library/user-event/dist/cjs/setup/setup.js';
import { active } from '../window/active';
import { type BrowserWindow, dispatchTrusted } from '../window/jsdom-internals';
import { type EventMaker, eventMakerOf, type Init } from './events';
import { forgetWhatTheAppChanged, isField } from './fields';
import { keyAction } from './key-actions';
import { supplyPointerCapture } from './pointer-capture';
import { TextKeys } from './text-keys';

const isKeyEvent = (event: Event): event is KeyboardEvent => event.type.startsWith('key');

/**
 * An instance of user-event that decides what the mouse and the keyboard do, while its events are
 * built and dispatched here: trusted, and with the fields that Chromium gives them.
 */
export class Device {
  readonly userEvent: Instance;
  readonly events: EventMaker;
  /** Called before each `click`. */
  beforeClick = (): void => {};
  private readonly document: Document;
  private readonly textKeys: TextKeys;
  /** The element on which Space was pressed. Releasing the key clicks only that element. */
  private spaceTarget: Element | undefined;
  /** The text of the edit in progress, which user-event leaves out of the `input` of an editable element. */
  private inserted: string | null | undefined;

  constructor(readonly window: BrowserWindow) {
    this.document = window.document;
    this.events = eventMakerOf(window);
    // `pointer-events` is checked once for a gesture, not once for each of its events.
    this.userEvent = createInstance(createConfig({ document: window.document, pointerEventsCheck: 0 })).instance;
    this.userEvent.dispatchUIEvent = (target, type, init, skipDefault) =>
      this.fire(target, type, init as Init, skipDefault);
    this.textKeys = new TextKeys(window, this.userEvent, this.fire);
    supplyPointerCapture(window);
  }

  readonly fire = (target: EventTarget, type: string, init: Init = {}, skipDefault = false): boolean => {
    const modifiers = this.userEvent.system.getUIEventModifiers();
    if (type === 'keypress' && modifiers.metaKey) return false;
    if (type === 'click') this.beforeClick();
    if (type === 'beforeinput') this.inserted = init.data;
    const lacksData =
      type === 'input' &&
      init.inputType &&
      !('data' in init) &&
      active.run?.world.version.request('input event has data');
    const event = this.events.make(type, lacksData ? { ...init, data: this.inserted } : init, modifiers);
    const proceeds = dispatchTrusted(target, event);
    const { activeElement } = this.document;
    if (isField(activeElement)) forgetWhatTheAppChanged(activeElement);
    return proceeds && (skipDefault || this.actByDefault(target as Element, event));
  };

  /** False when the action replaces the events that would follow. */
  private actByDefault(target: Element, event: Event): boolean {
    const { fire } = this;
    if (event.type === 'beforeinput') {
      const { inputType, data } = event as InputEvent;
      const inserts = /^insert(Text|FromPaste)$/.test(inputType)
        ? data
        : target.localName !== 'input' && /^insert/.test(inputType) && '\n';
      return !inserts || fire(target, 'textInput', { data: inserts });
    }
    if (!isKeyEvent(event)) return true;
    if (event.type === 'keydown' && event.key === 'Enter' && target.matches('a[href]')) {
      fire(target, 'click');
      return false;
    }
    if (event.key === ' ' && event.type === 'keydown') this.spaceTarget = target;
    if (event.key === ' ' && event.type === 'keyup' && target !== this.spaceTarget) return true;
    const ownAction = behavior[event.type as 'keydown'];
    (
      keyAction(fire, target, event) ??
      this.textKeys.action(target, event) ??
      ownAction?.(event, target, this.userEvent)
    )?.();
    return true;
  }
}
