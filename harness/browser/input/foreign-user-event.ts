// A project's own user-event is a second copy of the library, with its own record of what each field holds.
import * as UI from '@testing-library/user-event/dist/cjs/document/UI.js';
import { type BrowserWindow, type EventImpl, symbolOf, type TargetImpl, wrapperOf } from '../window/jsdom-internals';
import { replaceValue, type Undo, undoAll } from '../window/properties';
import { type Field, isField } from './fields';

const FOCUS_MARK = 'patched focus/blur methods';
const FOCUS_METHODS = ['focus', 'blur'] as const;

/** The symbols under which our copy keeps a field's text, caret and value before the edit. Each copy makes its own. */
function ownSymbols(): symbol[] {
  const sample = { value: '' } as Field;
  UI.setUIValue(sample, '');
  UI.setUISelectionClean(sample);
  return Object.getOwnPropertySymbols(sample);
}

const OURS = ownSymbols();
const DESCRIPTIONS = OURS.map(({ description }) => description);

/**
 * Clears the other copy's record of a field after the run has edited it. Otherwise that copy would type into the old
 * text, and fire a second `change`.
 */
export function forgetForeignEdit(target: TargetImpl, { type, isTrusted }: EventImpl): void {
  const field = isTrusted && (type === 'input' || type === 'change') ? wrapperOf(target) : null;
  if (!isField(field)) return;
  for (const key of Object.getOwnPropertySymbols(field)) {
    if (DESCRIPTIONS.includes(key.description) && !OURS.includes(key)) Reflect.deleteProperty(field, key);
  }
}

/**
 * `userEvent.setup()` replaces `focus` and `blur` for good, with methods that fire each event twice while a test
 * has made the page hidden. This puts jsdom's own back, and its result undoes that.
 */
export function keepNativeFocus({ HTMLElement: { prototype } }: BrowserWindow): Undo {
  const mark = symbolOf(prototype, FOCUS_MARK);
  if (!mark) return () => {};
  const natives: Pick<HTMLElement, 'focus' | 'blur'> = Reflect.get(prototype, mark);
  // A spy that a test has put on top stays.
  const patched = FOCUS_METHODS.filter((name) => prototype[name].name.startsWith('patched'));
  return undoAll(patched.map((name) => replaceValue(prototype, name, natives[name])));
}
