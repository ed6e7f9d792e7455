import type * as UI from '@testing-library/user-event/dist/cjs/document/UI.js';
import type * as Disabled from '@testing-library/user-event/dist/cjs/utils/misc/isDisabled.js';
import { patchMethod } from '../window/jsdom-internals';
import { type Undo, undoAll } from '../window/properties';
import { editNatively } from './fields';

type Writable<T> = { -readonly [K in keyof T]: T[K] };

// `import` would give read-only views of these modules.
const ui: Writable<typeof UI> = require('@testing-library/user-event/dist/cjs/document/UI.js');
const disabled: Writable<typeof Disabled> = require('@testing-library/user-event/dist/cjs/utils/misc/isDisabled.js');

const CONTROL = 'button, input, select, textarea, optgroup, option';

/** Changes two rules inside user-event, until the result is called. This is why its version is pinned. */
export function correctUserEvent(): Undo {
  return undoAll([
    patchMethod(ui, 'setUIValue', (setUIValue) => (field, text) => {
      editNatively(field, () => {
        setUIValue(field, text);
        // jsdom empties a number field that holds "1." on the way to "1.5".
        if (field.value === '' && text !== '' && field.type === 'number') field.value = String(Number(text));
      });
    }),
    // A disabled fieldset mutes its controls, not its text and links.
    patchMethod(disabled, 'isDisabled', (isDisabled) => (element) => {
      const insideControl = element?.closest(CONTROL) || element?.localName.includes('-');
      return Boolean(insideControl) && isDisabled(element);
    }),
  ]);
}
