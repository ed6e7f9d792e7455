// Answers "is this the same page?". Each function gives a text in which two pages are equal if they differ only in
// how they came about. `describeNode` and `readPage` read the live page; `plainMarkup` reads the markup in a trace.
import { preview } from '../trace/preview';
import type { Run } from './run';

/** The attributes that a user can see or hear. Ids are left out, because they depend on what was rendered earlier. */
const VISIBLE =
  /^(class|src|href|alt|title|role|hidden|disabled|open|style|value|data-(testid|state|theme)|aria-(label|busy|checked|current|disabled|expanded|hidden|invalid|pressed|selected))$/;
const FIELD = /^(input|textarea|select)$/;

/** The ids of `useId`, as 18, 19.0, 19.1 and 19.2 spell them, and UUIDs. */
const GENERATED =
  /:[rR][0-9a-zA-Z]{1,10}:|«[rR][0-9a-zA-Z]{1,10}»|_[rR]_[0-9a-zA-Z]{1,10}_|\b[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}\b/g;

// The markup comes from a serialiser, which always quotes a value and escapes the quotes in it.
const COMMENT = /<!--.*?-->/gs;
const TAG = /<([a-zA-Z][^\s/>]*)((?: [^\s=>]+="[^"]*")+)>/g;
const ATTRIBUTE = / ([^\s=>]+)="([^"]*)"/g;
const REACT_MARKS = /^data-react(root|id|-checksum)$/;
const HOLDS_IDS =
  /^(id|for|form|list|headers|aria-(activedescendant|controls|describedby|details|errormessage|flowto|labelledby|owns))$/;

/** React leaves `class=""` or `style=""` behind when it takes the last class or style away. */
const isLeftOver = ({ name, value }: Pick<Attr, 'name' | 'value'>): boolean => !value && /^(class|style)$/.test(name);

function numbering(): (id: string) => string {
  const numbers = new Map<string, string>();
  return (id) => {
    if (!numbers.has(id)) numbers.set(id, `‹id${numbers.size + 1}›`);
    return numbers.get(id) as string;
  };
}

/** Text with its generated ids numbered in order of appearance. */
export function plainText(text: string): string {
  return text.replace(GENERATED, numbering());
}

function plainStyle(style: string): string {
  const declarations = style.split(';').map((each) => each.trim().replace(/\s*:\s*/, ': '));
  return declarations.filter(Boolean).sort().join('; ');
}

/**
 * Markup without what differs for no reason that a user could see: the order of attributes and of styles, React's own
 * marks, and the spelling of ids. Ids are numbered, so a reference that points at another element still differs.
 */
export function plainMarkup(markup: string): string {
  const number = numbering();
  // An id with a digit is probably generated, and is looked for in other attributes too.
  const ids = new Set(Array.from(markup.matchAll(/ id="([^"]*)"/g), (match) => match[1] as string));
  const plainValue = (name: string, value: string): string => {
    if (HOLDS_IDS.test(name)) return value.replace(/\S+/g, number);
    if (ids.has(value) && /\D/.test(value) && /\d/.test(value)) return number(value);
    const linked = value.replace(/(?<=^#|url\(#)[^)]+/g, (id) => (ids.has(id) ? number(id) : id));
    return name === 'style' ? plainStyle(linked) : linked;
  };
  const plainTag = (_: string, tag: string, attributes: string): string => {
    const sorted = Array.from(attributes.matchAll(ATTRIBUTE), ([, name = '', value = '']) => ({ name, value }))
      .filter((attribute) => !REACT_MARKS.test(attribute.name) && !isLeftOver(attribute))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
    return `<${tag}${sorted.map(({ name, value }) => ` ${name}="${plainValue(name, value)}"`).join('')}>`;
  };
  return markup.replace(COMMENT, '').replace(TAG, plainTag).replace(GENERATED, number);
}

/** A node as markup, with its attributes sorted and with what each field holds now. */
export function describeNode(node: Node, onlyVisible = false): string {
  if (node.nodeType === Node.TEXT_NODE) return node.textContent ?? '';
  let content = '';
  // jsdom takes linear time for each item of a live list such as `childNodes`, so this follows the siblings.
  for (let child = node.firstChild; child; child = child.nextSibling) content += describeNode(child, onlyVisible);
  if (!(node instanceof Element)) return content;
  const { value, checked, localName } = node as HTMLInputElement;
  const isField = FIELD.test(localName);
  const attributes = [...node.attributes]
    .filter(({ name }) => !(isField && /^(value|checked)$/.test(name)) && (!onlyVisible || VISIBLE.test(name)))
    .filter((attribute) => !isLeftOver(attribute))
    .map(({ name, value }) => ` ${name}="${onlyVisible && name === 'style' ? plainStyle(value) : value}"`);
  if (isField) attributes.push(` value="${value}"`, checked ? ' checked' : '');
  return `<${localName}${attributes.sort().join('')}>${content}</${localName}>`;
}

/** It calls no method of `Storage`, because a test may count those calls. */
function describeStorage(): string {
  try {
    return JSON.stringify([localStorage, sessionStorage].map((storage) => Object.entries(storage).sort()));
  } catch {
    // A test may have made them throw, as they do where storage is denied.
    return '';
  }
}

/** All that a user could tell apart: the page, its title, its address and its storage. */
export function readPage({ mounted }: Pick<Run, 'mounted'>): string {
  const { body, documentElement, title, URL } = document;
  // A test of a hook has no text on the page, so the state of its components is compared instead.
  const states = body.textContent ? [] : mounted.map(({ state }) => preview(state));
  const markup = [documentElement.cloneNode(), body].map((node) => describeNode(node, true));
  return [title, URL, describeStorage(), states, markup].join('\n');
}
