// Reads the text of a test's failure, as Jest and Vitest write it.
import { stripVTControlCharacters } from 'node:util';

/** A frame of the failure's own stack. The frames of a component stack in a compared value end in a quote or have a sign. */
const STACK_FRAME = /^ {4,}at .*[^"]$/;
const CODE_FRAME = /^\s*(>? *\d+ )?\|/;
/** Testing Library ends its messages with the whole page. */
const PAGE_DUMP = /\n+(?:Ignored nodes:|Here are the (?:accessible|available) roles|<body)/;
const DIFF_HEADING = /^[-+] (Snapshot|Received|Expected)\b/;

/** The lines of a failure that say what went wrong: no stack, source code, dump of the page or empty line. */
export function messageLines(failure: string): string[] {
  const [message = ''] = stripVTControlCharacters(failure).split(PAGE_DUMP);
  return message
    .split(/\r?\n/)
    .filter((line) => !/^\s*(●|$)/.test(line) && !STACK_FRAME.test(line) && !CODE_FRAME.test(line));
}

/** The two values that a failed assertion compared, as far as its message shows them. */
export function comparedValues(failure: string): [expected: string, received: string] {
  const lines = messageLines(failure).filter((line) => !DIFF_HEADING.test(line));
  const side = (pattern: RegExp): string =>
    lines
      .flatMap((line) => pattern.exec(line)?.[1]?.trim() ?? [])
      .join('\n')
      .replaceAll('\\"', '"');
  return [side(/^(?:- |Snapshot:|Expected[\w ]*:)(.*)/), side(/^(?:\+ |Received[\w ]*:)(.*)/)];
}

/** The start of a failure's message. In a long diff, the lines that both sides share are left out. */
export function failureExcerpt(failure: string, maxLines: number): string[] {
  const all = messageLines(failure);
  const isLongDiff = all.length > maxLines && all.some((line) => DIFF_HEADING.test(line));
  const lines = isLongDiff ? all.filter((line) => !line.startsWith('  ')) : all;
  return lines.length > maxLines ? [...lines.slice(0, maxLines), '…'] : lines;
}
