import { isDisabled } from '@testing-library/user-event/dist/cjs/utils/misc/isDisabled.js';
import { shortHash } from '../../trace/short-hash';
import { controlName, isFormField } from './names';
import { reachableElements } from './reachable';

/** How many controls of one kind are listed, so that a table of 10,000 rows costs no more than one of twelve. */
export const MAX_OF_A_KIND = 12;

const CLICKED_ROLE = /^(button|link|tab|menuitem\w*|option|checkbox|switch|radio|combobox|treeitem)$/;
const TYPED_INPUT = /^(text|search|url|tel|email|password|number|date|datetime-local|time)$/;
const CLICKED_INPUT = /^(checkbox|radio|submit|button|reset|image)$/;

/** Where an element stands in React's tree, as three hashes. */
export interface Position {
  /** Of the names of the components around it. */
  owners: string;
  /** Of its place in each of their outputs, where all rows of a list have the same place. */
  slots: string;
  /** Of the keys of the rows that it is in. */
  keys: string;
}

export interface ElementFacts {
  handlesClicks: boolean;
  handlesKeys: boolean;
  position(): Position;
}

/** `enter` is the Enter key in a field that holds some text. */
export type ControlAction = 'click' | 'type' | 'select' | 'enter';

/** One thing that a user could do on the page. */
export interface Control {
  element: Element;
  action: ControlAction;
  /** Its ARIA role, or else the name of its tag. */
  role: string;
  name: string;
  href?: string;
  /** The same in every run in which it is the same control, even if rows before it have come or gone. */
  id: string;
  /** The same for the like controls of a list's rows. */
  kind: string;
  /** For a field or a button: the form, the dialog or the nearest element that holds both a field and a button. */
  form?: Element;
}

/** The count in "Like (3)" may change while the control stays the same. */
export const maskDigits = (text: string): string => text.replace(/\d+/g, '#');

function leavesTheApp({ href, target, origin, ownerDocument }: HTMLAnchorElement): boolean {
  return Boolean(href) && (target === '_blank' || origin !== ownerDocument.location.origin);
}

function actionsOf(element: Element, { handlesClicks, handlesKeys }: ElementFacts): ControlAction[] {
  const { localName } = element;
  if (localName === 'select') return ['select'];
  if (isFormField(element)) {
    const { type, readOnly, value, form } = element as HTMLInputElement;
    if (CLICKED_INPUT.test(type) || (readOnly && handlesClicks)) return ['click'];
    if (readOnly || (localName === 'input' && !TYPED_INPUT.test(type))) return [];
    // In a form with a submit button, Enter only clicks that button.
    const submits =
      localName === 'input' && form && ![...form.elements].some((it) => (it as HTMLButtonElement).type === 'submit');
    return value && (handlesKeys || submits) ? ['type', 'enter'] : ['type'];
  }
  if (localName === 'a' && element.hasAttribute('href'))
    return leavesTheApp(element as HTMLAnchorElement) || element.hasAttribute('download') ? [] : ['click'];
  if (localName === 'button' || localName === 'summary' || CLICKED_ROLE.test(element.getAttribute('role') ?? ''))
    return ['click'];
  // The wrapper of a field, or of a dialog, handles clicks only to move the focus or to stop the event.
  const wrapped = 'input:not([type=checkbox]):not([type=radio]):not([type=hidden]), textarea, select';
  return handlesClicks && !element.querySelector(wrapped) ? ['click'] : [];
}

function roleOf(element: Element): string {
  const { localName, type } = element as HTMLInputElement;
  const ofInput = /^(checkbox|radio)$/.test(type) ? type : CLICKED_INPUT.test(type) ? 'button' : 'textbox';
  const implied: Record<string, string> = { a: 'link', input: ofInput, textarea: 'textbox' };
  return element.getAttribute('role') ?? implied[localName] ?? localName;
}

/** Many forms have no `<form>`, so a field belongs with the nearest button. */
function assignForms(controls: Control[], buttons: Element[]): void {
  const aroundButtons = new Set<Element>();
  for (const button of buttons) {
    for (let at = button.parentElement; at && !aroundButtons.has(at); at = at.parentElement) aroundButtons.add(at);
  }
  const nearest = (element: Element, among: Set<Element | undefined>): Element | undefined => {
    let at = element.parentElement;
    while (at && !among.has(at)) at = at.parentElement;
    return at ?? undefined;
  };
  const isField = ({ element, role }: Control): boolean => isFormField(element) && role !== 'button';
  const declared = (element: Element): Element | null =>
    (element as HTMLInputElement).form ?? element.closest('dialog, [role=dialog]');
  const fields = controls.filter(isField);
  for (const field of fields) field.form = declared(field.element) ?? nearest(field.element, aroundButtons);
  const forms = new Set(fields.map(({ form }) => form));
  for (const control of controls) {
    if (isField(control) || control.href) continue;
    // The buttons of a dialog often stand in its footer, outside the form that they submit.
    const inDialog = control.element.closest('dialog, [role=dialog]')?.querySelector('form');
    control.form = (control.element as HTMLButtonElement).form ?? inDialog ?? nearest(control.element, forms);
  }
}

/** What a user could do on the page now, in document order. `read` tells what React knows of an element. */
export function listControls(document: Document, read: (element: Element) => ElementFacts): Control[] {
  const controls: Control[] = [];
  const buttons: Element[] = [];
  const counts = new Map<string, number>();
  const count = (key: string): number => counts.set(key, (counts.get(key) ?? 0) + 1).get(key) as number;
  let outer: Element | undefined;
  for (const element of reachableElements(document)) {
    const facts = read(element);
    for (const action of actionsOf(element, facts)) {
      const role = roleOf(element);
      if (role === 'button') buttons.push(element);
      // A click on an icon in a button, or on a button that fills a link, is a click on what is around it.
      const isPlain = role === element.localName && role !== 'button';
      if (outer !== element && outer?.contains(element) && (isPlain || outer.textContent === element.textContent))
        continue;
      if (/^(button|link)$/.test(role)) outer = element;
      const { owners, slots, keys } = facts.position();
      const kind = shortHash(action, role, slots);
      if ((counts.get(kind) ?? 0) >= MAX_OF_A_KIND) continue;
      if (isDisabled(element) || element.getAttribute('aria-disabled') === 'true') continue;
      count(kind);
      const name = controlName(element);
      const alike = shortHash(action, role, maskDigits(name), owners, keys);
      const href = role === 'link' ? element.getAttribute('href') : null;
      controls.push({ element, action, role, name, kind, id: shortHash(alike, count(alike)), ...(href && { href }) });
    }
  }
  assignForms(controls, buttons);
  return controls;
}
