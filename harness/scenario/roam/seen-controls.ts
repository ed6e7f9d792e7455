import { type Control, listControls } from '../../browser/controls/controls';
import { isFormField } from '../../browser/controls/names';
import { type FieldTexts, valueKeyFor } from '../../browser/controls/values';
import { readElement } from '../../react/element-facts';
import { groupBy } from '../../trace/group-by';
import { shortHash } from '../../trace/short-hash';
import { SENDS } from './control-words';
import type { SeenControl, SeenForm } from './observation';
import { needsFilling } from './user';

function describeForm(controls: Control[]): SeenForm {
  const fields = controls.filter(({ element, action }) => isFormField(element) && action !== 'enter');
  const typed = fields.filter(({ action }) => action === 'type').map(({ element }) => element as HTMLInputElement);
  return {
    kind: shortHash(...new Set(fields.map(({ kind }) => kind))),
    emptyFields: fields.filter(needsFilling).length,
    hasSubmit: controls.some(submits),
    hasTicks: controls.some(({ element }) => element.matches(':checked, [aria-checked=true]')),
    isSignIn: typed.length <= 2 && typed.filter(({ type }) => type === 'password').length === 1,
  };
}

function submits({ element, action, role, name, form }: Control): boolean {
  const { type, form: owner } = element as HTMLButtonElement;
  if (action === 'enter') return true;
  return form !== undefined && role === 'button' && ((type === 'submit' && Boolean(owner)) || SENDS.test(name));
}

/** The controls of the page, as data for planning further runs. `latest` is the element of the latest input. */
export function seeControls(latest: Element | undefined, values: FieldTexts): SeenControl[] {
  const controls = listControls(document, readElement);
  const forms = new Map([...groupBy(controls, ({ form }) => form)].map(([form, own]) => [form, describeForm(own)]));
  const groups = new Map<Element | null, number>();
  return controls.map((control) => {
    const { element, form, ...plain } = control;
    const parent = (element.parentElement?.localName === 'li' ? element.parentElement : element).parentElement;
    if (!groups.has(parent)) groups.set(parent, groups.size);
    return {
      ...plain,
      group: groups.get(parent) as number,
      isLatest: element === latest,
      ...(plain.action === 'type' && {
        value: (element as HTMLInputElement).value,
        valueKey: valueKeyFor(element, values),
      }),
      form: form && forms.get(form),
      needsFilling: needsFilling(control),
      submits: submits(control),
    };
  });
}
