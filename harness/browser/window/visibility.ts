import { implOf } from './jsdom-internals';

/**
 * These functions run after every move, so they read jsdom's implementation objects. The public getters cost several
 * times as much.
 */
interface ElementImpl {
  parentElement: ElementImpl | null;
  _localName: string;
  style?: CSSStyleDeclaration;
  hasAttributeNS(namespace: null, name: string): boolean;
}

const has = (node: ElementImpl, name: string): boolean => node.hasAttributeNS(null, name);
const inline = (node: ElementImpl, property: string): string =>
  (has(node, 'style') && node.style?.getPropertyValue(property)) || '';

/** The nearest of an element and its ancestors that passes `test`. */
function nearest(element: Element, test: (node: ElementImpl) => unknown): ElementImpl | null {
  let node: ElementImpl | null = implOf<ElementImpl>(element);
  while (node && !test(node)) node = node.parentElement;
  return node;
}

/** A closed `<dialog>` shows nothing, and a closed `<details>` only its summary. */
function isFoldedAway({ parentElement: parent, _localName: name }: ElementImpl): boolean {
  const folds = parent?._localName === 'dialog' || (parent?._localName === 'details' && name !== 'summary');
  return folds && !has(parent, 'open');
}

/** Whether an element is on the page and not hidden by an attribute or an inline style. Sheets are not consulted. */
export function isShown(element: Element): boolean {
  const hides = (node: ElementImpl): boolean =>
    has(node, 'hidden') || inline(node, 'display') === 'none' || isFoldedAway(node);
  return element.isConnected && !nearest(element, hides);
}

/** `visibility` is inherited, so the nearest inline value decides. */
export function isInvisible(element: Element): boolean {
  const decider = nearest(element, (node) => inline(node, 'visibility'));
  return decider !== null && /hidden|collapse/.test(inline(decider, 'visibility'));
}

/** Whether an element or one of its ancestors has the attribute. */
export function isUnder(attribute: string, element: Element): boolean {
  return nearest(element, (node) => has(node, attribute)) !== null;
}

function closestOrNull(element: Element, selector: string): Element | null {
  try {
    return element.closest(selector);
  } catch {
    // jsdom does not know every selector that a sheet may hold.
    return null;
  }
}

/** Computing a style is slow, so that is done only where a rule that hides has matched. */
export function isHiddenBySheet(element: Element): boolean {
  const { styleSheets, defaultView } = element.ownerDocument;
  const styleOf = (node: Element | null): CSSStyleDeclaration | null | undefined =>
    node && defaultView?.getComputedStyle(node);
  return [...styleSheets].some((sheet) =>
    ([...sheet.cssRules] as CSSStyleRule[]).some(({ selectorText, style }) => {
      if (!selectorText || selectorText.includes('::')) return false;
      if (style.display === 'none') return styleOf(closestOrNull(element, selectorText))?.display === 'none';
      const matched = style.visibility === 'hidden' && closestOrNull(element, selectorText);
      return matched && styleOf(element)?.visibility === 'hidden';
    }),
  );
}
