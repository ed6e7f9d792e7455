import * as UI from '@testing-library/user-event/dist/cjs/document/UI.js';
import { active } from '../window/active';
import { implOf } from '../window/jsdom-internals';
import { defineValue } from '../window/properties';
import { type Field, forgetWhatTheAppChanged, isField } from './fields';

/** The range of text that an input method is composing. It starts as the selection. */
export interface ComposedText {
  /** False once the app has rewritten the text, which ends the composition without an event. */
  readonly intact: boolean;
  readonly text: string;
  /** Cuts `text` to what the field's `maxlength` has room for. */
  fit(text: string): string;
  select(): void;
  /** Replaces the selection with `text`, which becomes the composed range. */
  write(text: string): void;
  release(): void;
}

function inField(field: Field): ComposedText {
  forgetWhatTheAppChanged(field);
  let { startOffset: start, endOffset: end } = UI.getUISelection(field);
  let intact = true;
  // React may write an old value and then the new one again, so it is not enough to compare afterwards.
  const impl = implOf<object>(field);
  const prototype = Object.getPrototypeOf(impl);
  Object.defineProperty(impl, 'value', {
    configurable: true,
    get: () => Reflect.get(prototype, 'value', impl),
    set(value) {
      intact &&= String(value) === field.value;
      Reflect.set(prototype, 'value', value, impl);
    },
  });
  // A form's reset writes the value without its setter.
  defineValue(impl, '_formReset', () => {
    prototype._formReset.call(impl);
    if (active.run?.world.version.request('input as in a browser')) intact = false;
  });
  return {
    get intact() {
      return intact;
    },
    get text() {
      return UI.getUIValue(field).slice(start, end);
    },
    fit(given) {
      // A number field turns full-width digits and signs into ASCII.
      const plain = field.type === 'number' ? given.normalize('NFKC').replace(/ー/g, '-').replace(/。/g, '.') : given;
      const text = plain === given || active.run?.world.version.request('input as in a browser') ? plain : given;
      const limit = field.hasAttribute('maxlength') ? field.maxLength : Infinity;
      return text.slice(0, Math.max(0, limit - UI.getUIValue(field).length + end - start));
    },
    select: () => UI.setUISelection(field, { anchorOffset: start, focusOffset: end }),
    write(text) {
      const { startOffset, endOffset } = UI.getUISelection(field);
      const value = UI.getUIValue(field);
      UI.setUIValue(field, value.slice(0, startOffset) + text + value.slice(endOffset));
      [start, end, intact] = [startOffset, startOffset + text.length, true];
      UI.setUISelection(field, { focusOffset: end });
    },
    release() {
      for (const name of ['value', '_formReset']) Reflect.deleteProperty(impl, name);
    },
  };
}

function inEditable(host: Element): ComposedText {
  const document = host.ownerDocument;
  const selection = document.getSelection() as Selection;
  if (!host.contains(selection.focusNode)) selection.collapse(host, host.childNodes.length);
  let range = selection.getRangeAt(0).cloneRange();
  let text = String(range);
  return {
    get intact() {
      return host.contains(range.startContainer) && String(range) === text;
    },
    get text() {
      return text;
    },
    fit: (whole) => whole,
    select: () =>
      selection.setBaseAndExtent(range.startContainer, range.startOffset, range.endContainer, range.endOffset),
    write(next) {
      range = selection.getRangeAt(0).cloneRange();
      range.deleteContents();
      const isInText = range.startContainer.nodeType === host.TEXT_NODE;
      const [node, at] = isInText
        ? [range.startContainer as Text, range.startOffset]
        : [document.createTextNode(''), 0];
      if (!isInText) range.insertNode(node);
      node.insertData(at, next);
      range.setStart(node, at);
      range.setEnd(node, at + next.length);
      text = next;
      selection.collapse(node, at + next.length);
    },
    release() {},
  };
}

export function composedText(element: Element): ComposedText {
  return isField(element) ? inField(element) : inEditable(element);
}
