const ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };
/** Control characters, line separators, and the marks that reorder the text around them. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** The app's text as one line that cannot move a terminal's cursor or change its colours. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (mark) => ESCAPES[mark] ?? `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

// biome-ignore-start lint/suspicious/noControlCharactersInRegex: they are what is looked for.
/** The styles in which runners and Testing Library print their messages. */
const STYLE = /\u001b\[(?:[0127]|2[27]|3[1-69]|4[39]|90)m/;
const IS_STYLED = /^(\w*Error: )?\u001b\[2mexpect\(|\u001b\[36m<\w/;
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: see above.

/** As `printable`, for a message that quotes the app's text. It keeps its lines, and its colours if a library gave it some. */
export function printableMessage(message: string): string {
  const kept = new RegExp(IS_STYLED.test(message) ? `(\\r?\\n|\\t|${STYLE.source})` : '(\\r?\\n|\\t)');
  return message
    .split(kept)
    .map((part, index) => (index % 2 ? part : printable(part)))
    .join('');
}
