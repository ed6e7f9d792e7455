import { input } from '@testing-library/user-event/dist/cjs/event/input.js';
import { isEditable } from '@testing-library/user-event/dist/cjs/utils/edit/isEditable.js';
import { dispatchTrusted } from '../window/jsdom-internals';
import { type ComposedText, composedText } from './composed-text';
import type { Device } from './device';
import { isField } from './fields';

/** The `keyCode` of a key that an input method has taken. */
const TAKEN = 229;

export type MethodKey = 'Process' | 'Enter';

/**
 * An input method editor (IME). It writes its text to the focused element even if a key's listener calls
 * `preventDefault`.
 */
export class InputMethod {
  /** The text that is being composed, until it is confirmed. It is empty if a loss of the focus has confirmed it. */
  shown: string | undefined;
  private open: { element: Element; range: ComposedText } | undefined;

  constructor(private readonly device: Device) {}

  key(type: 'keydown' | 'keyup', key: MethodKey): void {
    const { window, userEvent } = this.device;
    const keyCode = type === 'keyup' && key === 'Enter' ? 13 : TAKEN;
    const fields = { key, code: key === 'Enter' ? key : '', keyCode, which: keyCode, isComposing: !!this.composition };
    const init = { ...this.common, ...userEvent.system.getUIEventModifiers(), ...fields };
    dispatchTrusted(this.focused, new window.KeyboardEvent(type, init));
  }

  show(text: string): void {
    const element = this.focused;
    this.shown = text;
    if (!isEditable(element)) return;
    if (!this.composition) {
      const selection = composedText(element);
      selection.release();
      this.announce(element, 'compositionstart', selection.text);
      if (this.focused !== element) return;
      this.open = { element, range: composedText(element) };
    }
    this.replace(text, false);
  }

  confirm(): void {
    const { shown: text = '', focused: element, device } = this;
    this.shown = undefined;
    if (text === '') return;
    if (this.composition) {
      this.replace(text, true);
      this.end(text);
    } else if (isEditable(element)) input(device.userEvent, element, text, 'insertText');
    else if (isField(element)) device.fire(element, 'beforeinput', { inputType: 'insertText', data: text });
  }

  /** Ends the composition because the focus is leaving. The text stays in the field. */
  interrupt(): void {
    if (!this.composition) return;
    this.shown = '';
    this.end(this.composition.range.text);
  }

  /** Ends the composition with no event. */
  drop(): void {
    this.open?.range.release();
    this.open = undefined;
  }

  private get composition(): InputMethod['open'] {
    if (!this.open?.range.intact || !this.open.element.isConnected) this.drop();
    return this.open;
  }

  private get focused(): Element {
    const { activeElement, body } = this.device.window.document;
    return activeElement ?? body;
  }

  private get common(): UIEventInit {
    return { bubbles: true, cancelable: true, composed: true, view: this.device.window };
  }

  private replace(text: string, isFinal: boolean): void {
    const { element, range } = this.open as NonNullable<InputMethod['open']>;
    const edit = (type: string, data: string): void => {
      const init = { bubbles: true, composed: true, inputType: 'insertCompositionText', isComposing: true, data };
      dispatchTrusted(element, new this.device.window.InputEvent(type, init));
    };
    range.select();
    this.announce(element, 'compositionupdate', text);
    edit('beforeinput', text);
    const data = isFinal ? range.fit(text) : text;
    if (this.focused !== element) return;
    const proceeds = !isFinal || this.device.fire(element, 'textInput', { data });
    range.write(proceeds ? data : range.text);
    if (proceeds) edit('input', data);
  }

  private end(data: string): void {
    const element = this.open?.element;
    this.drop();
    // Chromium leaves this one event unmarked as trusted.
    element?.dispatchEvent(new this.device.window.CompositionEvent('compositionend', { ...this.common, data }));
  }

  private announce(element: Element, type: string, data: string): void {
    dispatchTrusted(element, new this.device.window.CompositionEvent(type, { ...this.common, data }));
  }
}
