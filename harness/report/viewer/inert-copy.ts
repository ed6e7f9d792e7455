import type { FieldSnapshot } from '../../trace/types';

const words = (text: string): Set<string> => new Set(text.split(/\s+/));

/** Elements that neither load, run nor navigate. Any other becomes a `<span>`. */
const ELEMENTS = words(`abbr address article aside b blockquote br button caption cite code dd del details dfn div dl
  dt em fieldset figcaption figure footer h1 h2 h3 h4 h5 h6 header hr i input ins kbd label legend li main mark meter nav
  ol optgroup option output p pre progress q s samp section select small span strong sub summary sup table tbody td
  textarea tfoot th thead time tr u ul`);
const STAND_INS = new Map([
  ['a', 'u'],
  ['dialog', 'div'],
  ['form', 'div'],
]);
const DROPPED = words('base link meta noscript script style template title');
const NAMED_ONLY = words('audio canvas embed iframe img math object picture svg video');
const ATTRIBUTES = words(
  'checked colspan dir disabled hidden max min multiple open placeholder rowspan selected type value',
);
/** No value of these properties can name an address. */
const STYLES = words(`background-color color display flex-direction font-style font-weight gap height opacity text-align
  text-decoration-line visibility width`);
const MAX_DEPTH = 200;

function copyElement(source: Element, depth: number): Node | string {
  const tag = source instanceof HTMLFormElement ? 'form' : source.localName;
  if (DROPPED.has(tag) || (tag === 'dialog' && !source.hasAttribute('open'))) return '';
  if (NAMED_ONLY.has(tag)) return `[${[tag, source.getAttribute('alt')].filter(Boolean).join(': ')}]`;
  if (depth > MAX_DEPTH) return '…';
  const copy = document.createElement(ELEMENTS.has(tag) ? tag : (STAND_INS.get(tag) ?? 'span'));
  // A form's fields shadow its properties, so only its children are read, and those through the prototype.
  if (tag !== 'form') {
    for (const { name, value } of source.attributes) if (ATTRIBUTES.has(name)) copy.setAttribute(name, value);
    for (const name of STYLES)
      copy.style.setProperty(name, (source as HTMLElement).style?.getPropertyValue(name) ?? '');
  }
  copyChildren(source, copy, depth + 1);
  return copy;
}

function copyChildren(source: Node, into: ParentNode, depth: number): void {
  for (const child of Reflect.get(Node.prototype, 'childNodes', source) as NodeListOf<Node>) {
    if (child instanceof Text) into.append(child.data);
    if (child instanceof Element) into.append(copyElement(child, depth));
  }
}

function writeIntoMarkup(field: Element | undefined, value: string | boolean): void {
  if (typeof value === 'boolean') field?.toggleAttribute('checked', value);
  else if (field instanceof HTMLSelectElement)
    for (const option of field.options) option.defaultSelected = option.value === value;
  else if (field instanceof HTMLTextAreaElement) field.defaultValue = value;
  else field?.setAttribute('value', value);
}

/** The app's markup, rebuilt from harmless elements and attributes. A template's content loads and runs nothing. */
export function inertCopy(markup: string, values: FieldSnapshot['values'] = []): DocumentFragment {
  const template = document.createElement('template');
  template.innerHTML = markup;
  const fields = template.content.querySelectorAll('input, textarea, select');
  for (const [index, value] of values) writeIntoMarkup(fields[index], value);
  const copy = document.createDocumentFragment();
  copyChildren(template.content, copy, 0);
  return copy;
}
