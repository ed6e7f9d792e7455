import { clip } from '../trace/excerpts';
import { printable } from './printable';

const MAX_CELL = 200;

/** The app's text in a code span, where no markup, link or mention takes effect. */
export function code(text: string | undefined, maxLength = MAX_CELL): string {
  if (!text) return '';
  const line = printable(clip(text, maxLength));
  const fence = '`'.repeat(Math.max(0, ...(line.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  // A table is cut at each pipe before code spans are read, and renderers disagree on a backslash before one.
  return `${fence} ${line.replace(/\\*\|/g, '\\|')} ${fence}`;
}

export function markdownTable(head: string[], rows: string[][]): string {
  return [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
