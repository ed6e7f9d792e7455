import { isDisabled } from '@testing-library/user-event/dist/cjs/utils/misc/isDisabled.js';
import { topModal } from '../window/dialog';
import { isHiddenBySheet, isInvisible, isShown, isUnder } from '../window/visibility';

const FOCUSABLE =
  'a[href], button, input:not([type="hidden"]), select, textarea, iframe, details > summary, [tabindex], ' +
  '[contenteditable]:not([contenteditable="false"])';

function isInert(element: Element): boolean {
  return isUnder('inert', element) || topModal()?.contains(element) === false;
}

/** Whether an element of a kind that takes the focus can hold it now. Sheets are not consulted. */
export function canHoldFocus(element: Element): boolean {
  const disabled = isUnder('disabled', element) && 'disabled' in element && isDisabled(element);
  return !disabled && isShown(element) && !isInvisible(element) && !isInert(element);
}

export function isFocusable(element: Element): boolean {
  return element.matches(FOCUSABLE) && canHoldFocus(element);
}

function tabIndexOf(element: Element): number {
  return Number.parseInt(element.getAttribute('tabindex') ?? '', 10) || 0;
}

function inOneGroup(a: Element, b: Node): boolean {
  const [one, other] = [a, b] as [HTMLInputElement, HTMLInputElement];
  const bothRadios = one.type === 'radio' && other.type === 'radio';
  return bothRadios && one.name !== '' && one.name === other.name && one.form === other.form;
}

/** A place in the document: a node, or the gap just after it and all that it holds. */
export interface Place {
  node: Node;
  after: boolean;
}

/** Where Tab goes from a place. Undefined past either end, where the focus leaves the page. */
export function nextInTabOrder(document: Document, from: Place | undefined, back: boolean): HTMLElement | undefined {
  const all = [...document.querySelectorAll<HTMLElement>(FOCUSABLE)];
  const rankOf = (element: Element): number => (tabIndexOf(element) > 0 ? tabIndexOf(element) : 2 ** 31);
  const ownRank = from?.after === false ? rankOf(from.node as Element) : 2 ** 31;
  /** Negative before the place, positive after it. */
  function side(element: Element, { node, after }: Place): number {
    if (element === node && !after) return 0;
    const follows = node.compareDocumentPosition(element) & node.DOCUMENT_POSITION_FOLLOWING;
    return rankOf(element) - ownRank || (follows && !(after && node.contains(element)) ? 1 : -1);
  }
  function isStop(element: HTMLElement): boolean {
    if (from && side(element, from) * (back ? -1 : 1) <= 0) return false;
    // A group of radios is one stop: the one that is checked, if any is.
    const passed = (other: Element): boolean =>
      other !== element && inOneGroup(element, other) && (other === from?.node || (other as HTMLInputElement).checked);
    if ((element as HTMLInputElement).checked === false && all.some(passed)) return false;
    return tabIndexOf(element) >= 0 && canHoldFocus(element) && !isHiddenBySheet(element);
  }
  const ordered = all.toSorted((a, b) => rankOf(a) - rankOf(b));
  return back ? ordered.findLast(isStop) : ordered.find(isStop);
}
