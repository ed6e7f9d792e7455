import { getUIValue } from '@testing-library/user-event/dist/cjs/document/UI.js';
import { active } from '../window/active';
import {
  type BrowserWindow,
  dispatchTrusted,
  implOf,
  type NodeImpl,
  patchMethod,
  wrapperOf,
} from '../window/jsdom-internals';
import { type Field, holdsWhatTheUserTyped } from './fields';

interface FormImpl extends NodeImpl {
  reportValidity(): boolean;
  requestSubmit(submitter?: NodeImpl | null): void;
}

interface ValidityImpl {
  _element: NodeImpl;
  _failsConstraint(name: string): boolean;
}

/** The form whose next validation is skipped, because its submit button has `formnovalidate`. */
let waived: FormImpl | undefined;

/** What jsdom leaves out of a submission: `formnovalidate`, `minlength`, bad input, `method="dialog"` and the focus. */
export function patchForms({ document }: BrowserWindow): void {
  const form = implOf<FormImpl>(document.createElement('form'));
  patchMethod(
    form,
    'reportValidity',
    (original) =>
      function (this: FormImpl) {
        const isWaived = waived === this;
        waived = undefined;
        if (isWaived || original.call(this)) return true;
        const controls = (active.run ? [...wrapperOf<HTMLFormElement>(this).elements] : []) as HTMLInputElement[];
        controls.find((control) => control.willValidate && !control.validity.valid)?.focus();
        return false;
      },
  );
  patchMethod(
    form,
    'requestSubmit',
    (original) =>
      function (this: FormImpl, button) {
        const window = active.run?.window;
        const form = wrapperOf<HTMLFormElement>(this);
        const submitter = button ? wrapperOf<HTMLButtonElement>(button) : null;
        if (window && submitter?.formNoValidate && !form.noValidate) waived = this;
        const method = submitter?.getAttribute('formmethod') ?? form.getAttribute('method');
        if (!window || method?.toLowerCase() !== 'dialog') return original.call(this, button);
        if (!form.noValidate && !this.reportValidity()) return;
        const event = new window.SubmitEvent('submit', { bubbles: true, cancelable: true, submitter });
        if (dispatchTrusted(form, event)) form.closest('dialog')?.close(submitter?.getAttribute('value') ?? undefined);
      },
  );
  patchMethod(
    implOf<ValidityImpl>(document.createElement('input').validity),
    '_failsConstraint',
    (original) =>
      function (this: ValidityImpl, name) {
        const field = (name === 'tooShort' || name === 'badInput') && wrapperOf<Field>(this._element);
        if (!field || !holdsWhatTheUserTyped(field)) return original.call(this, name);
        if (name === 'badInput') return field.value === '' && getUIValue(field) !== '';
        return field.value !== '' && field.value.length < field.minLength;
      },
  );
}
