import * as UI from '@testing-library/user-event/dist/cjs/document/UI.js';

export type Field = HTMLInputElement | HTMLTextAreaElement;

/** What a field's `value` read just after the user's last edit. */
const valueAfterEdit = new WeakMap<Field, string>();
/** The same value, except that it is not updated when the app changes the field. */
const typed = new WeakMap<Field, string>();

export function isField(element: Element | null): element is Field {
  return element?.localName === 'input' || element?.localName === 'textarea';
}

/**
 * Runs `edit` with the field's own `value` property out of the way. React puts one there to tell its
 * own writes from the user's, and other copies of user-event add theirs; a real key bypasses them all.
 */
export function editNatively(field: Field, edit: () => void): void {
  const own = Object.getOwnPropertyDescriptor(field, 'value');
  Reflect.deleteProperty(field, 'value');
  try {
    edit();
    valueAfterEdit.set(field, field.value);
    typed.set(field, field.value);
  } finally {
    if (own) Object.defineProperty(field, 'value', own);
  }
}

export function holdsWhatTheUserTyped(field: Field): boolean {
  return typed.get(field) === field.value;
}

/**
 * user-event keeps its own copy of a field's text and caret. This discards that copy if the app has changed the field.
 */
export function forgetWhatTheAppChanged(field: Field): void {
  if (valueAfterEdit.get(field) !== field.value) {
    UI.setUIValueClean(field);
    valueAfterEdit.set(field, field.value);
    // Fields such as `number` and `email` have a caret but do not reveal it.
    if (field.selectionStart === null) UI.setUISelection(field, { focusOffset: field.value.length });
  }
  const { startOffset, endOffset } = UI.getUISelection(field);
  const moved = startOffset !== field.selectionStart || endOffset !== field.selectionEnd;
  if (field.selectionStart !== null && moved) UI.setUISelectionClean(field);
}

/** Selects all of a field's text. This also works for types such as `email`, whose selection only user-event keeps. */
export function selectAllOf(field: Field): void {
  forgetWhatTheAppChanged(field);
  UI.setUISelection(field, { anchorOffset: 0, focusOffset: UI.getUIValue(field).length });
}

/** Ends the user's edit, as Enter and losing the focus do. True if that calls for a `change` event. */
export function endEdit(field: Field): boolean {
  const before = UI.getInitialValue(field);
  UI.clearInitialValue(field);
  return before !== undefined && before !== field.value;
}
