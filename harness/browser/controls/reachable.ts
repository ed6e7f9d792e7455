import { topModal } from '../window/dialog';

const NEVER_SHOWN = /^(style|script|template|noscript)$/;

function hidingSelectors(sheet: CSSStyleSheet): string[] {
  return ([...sheet.cssRules] as CSSStyleRule[])
    .filter(({ selectorText, style }) => selectorText && (style.display === 'none' || style.visibility === 'hidden'))
    .map(({ selectorText }) => selectorText);
}

function matchesOf(document: Document, selector: string): Element[] {
  try {
    return selector.includes('::') ? [] : [...document.body.querySelectorAll(selector)];
  } catch {
    // jsdom does not know every selector that a sheet may hold.
    return [];
  }
}

/**
 * Returns a test for whether an element hides itself and all that it holds. It serves one walk over the page as it is
 * now: the sheets are read once, and a style is computed only for an element that a hiding rule matches.
 */
export function hiddenTest(document: Document): (element: Element) => boolean {
  const selectors = new Set([...document.styleSheets].flatMap(hidingSelectors));
  const matched = new Set([...selectors].flatMap((selector) => matchesOf(document, selector)));
  return (element) => {
    const { localName, parentElement: parent } = element;
    if (NEVER_SHOWN.test(localName) || element.hasAttribute('hidden')) return true;
    if (localName === 'dialog' && !element.hasAttribute('open')) return true;
    if (parent?.localName === 'details' && localName !== 'summary' && !parent.hasAttribute('open')) return true;
    const inline = element.hasAttribute('style') ? (element as HTMLElement).style : undefined;
    const style = matched.has(element) ? document.defaultView?.getComputedStyle(element) : inline;
    return style?.display === 'none' || style?.visibility === 'hidden';
  };
}

/** Calls `visit` for each element under `root` in document order. It skips what an element holds if `visit` returns false. */
export function walkElements(root: Element, visit: (element: Element) => boolean): void {
  let element = root.firstElementChild;
  while (element) {
    let next: Element | null = visit(element) ? element.firstElementChild : null;
    for (let done: Element | null = element; !next && done && done !== root; done = done.parentElement) {
      next = done.nextElementSibling;
    }
    element = next;
  }
}

const isModal = (element: Element): boolean =>
  /^(alert)?dialog$/.test(element.getAttribute('role') ?? '') && element.getAttribute('aria-modal') !== 'false';

/** The elements that a user could reach now, in document order: those that are shown, and in the top dialog if one is open. */
export function reachableElements(document: Document): Element[] {
  const isHidden = hiddenTest(document);
  const shown: Element[] = [];
  walkElements(document.body, (element) => {
    const isOut = isHidden(element) || element.hasAttribute('inert') || element.getAttribute('aria-hidden') === 'true';
    if (!isOut) shown.push(element);
    return !isOut;
  });
  const dialog = topModal() ?? shown.findLast(isModal);
  if (!dialog) return shown;
  // A select or a menu in a dialog often renders its list in a portal, which comes after the dialog.
  const popups = shown
    .slice(shown.indexOf(dialog))
    .filter((element) => /^(listbox|menu)$/.test(element.getAttribute('role') ?? ''));
  return shown.filter((element) => [dialog, ...popups].some((top) => top !== element && top.contains(element)));
}
