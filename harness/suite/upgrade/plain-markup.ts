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
      .filter(({ name, value }) => !REACT_MARKS.test(name) && (value !== '' || !['style', 'class'].includes(name)))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
    return `<${tag}${sorted.map(({ name, value }) => ` ${name}="${plainValue(name, value)}"`).join('')}>`;
  };
  return markup.replace(COMMENT, '').replace(TAG, plainTag).replace(GENERATED, number);
}
