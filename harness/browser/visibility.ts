/** Whether `parent` shows that child. A closed `<details>` shows only its summary. */
function unfolds(parent: Element | null, child: Element): boolean {
  if (parent?.localName === 'dialog') return parent.hasAttribute('open');
  return parent?.localName !== 'details' || parent.hasAttribute('open') || child.localName === 'summary';
}

/** Whether an element is on the page and not hidden by an attribute or an inline style. Sheets are not consulted. */
export function isShown(element: Element): boolean {
  for (let node: Element | null = element; node; node = node.parentElement) {
    if (node.hasAttribute('hidden') || !unfolds(node.parentElement, node)) return false;
    if (node.hasAttribute('style') && (node as HTMLElement).style.display === 'none') return false;
  }
  return element.isConnected;
}

/** `visibility` is inherited, so the nearest inline value decides. */
export function isInvisible(element: Element): boolean {
  for (let node: Element | null = element; node; node = node.parentElement) {
    const visibility = node.hasAttribute('style') && (node as HTMLElement).style.visibility;
    if (visibility) return visibility === 'hidden' || visibility === 'collapse';
  }
  return false;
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
