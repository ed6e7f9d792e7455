const MAX_NAME_LENGTH = 200;

export const squash = (text: string | null | undefined): string => (text ?? '').replace(/\s+/g, ' ').trim();

export const isFormField = ({ localName }: Element): boolean => /^(input|textarea|select)$/.test(localName);

/** The text of a node, with a space around that of each element. A label may hold its `field`, whose own text is left out. */
function textAround(node: Node, field?: Element): string {
  let text = '';
  for (let child = node.firstChild; child && text.length < MAX_NAME_LENGTH * 2; child = child.nextSibling) {
    if (child.nodeType === child.TEXT_NODE) text += child.nodeValue;
    else if (child !== field && child.nodeName.toLowerCase() !== 'style') text += ` ${textAround(child, field)} `;
  }
  return text;
}

function labelText(element: Element): string | undefined {
  const ids = element.getAttribute('aria-labelledby')?.split(/\s+/);
  if (ids) return ids.map((id) => element.ownerDocument.getElementById(id)?.textContent).join(' ');
  const label = isFormField(element) ? (element as HTMLInputElement).labels?.[0] : undefined;
  return label && textAround(label, element);
}

function ownText(element: Element): string | null {
  if (!isFormField(element)) return textAround(element);
  return /^(submit|button|reset)$/.test((element as HTMLInputElement).type) ? element.getAttribute('value') : null;
}

function iconName(element: Element): string | undefined {
  const icon = element.querySelector('[aria-label], [alt], [title], [data-testid], [data-icon]');
  const names = ['aria-label', 'alt', 'title', 'data-testid', 'data-icon'].map((name) => icon?.getAttribute(name));
  return names.find(Boolean) ?? undefined;
}

/**
 * What a user would call a control, or '' if it has no name. It is close to the accessible name, which is too slow to
 * compute for every control of every page.
 */
export function controlName(element: Element): string {
  const attribute = (name: string) => () => element.getAttribute(name);
  const sources = [
    attribute('aria-label'),
    () => labelText(element),
    () => ownText(element),
    ...['placeholder', 'title', 'name', 'data-testid'].map(attribute),
    () => iconName(element),
  ];
  for (const source of sources) {
    const name = squash(source());
    if (name) return name.slice(0, MAX_NAME_LENGTH);
  }
  return '';
}
