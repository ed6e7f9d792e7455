import { excerptOf, sharedLength } from '../trace/excerpts';
import type { Render, Trace } from '../trace/types';
import { printable } from './printable';

const MAX_LISTED = 30;
const MAX_TEXT_LENGTH = 100;
const CONTEXT = 20;

/** The move, so that a reader knows what led to the entry. */
function moment({ moves }: Trace, index: number): string {
  const { atMs = 0, label = '' } = moves[index] ?? {};
  // A task of React's says nothing of why it ran.
  const origin = moves.findLast(({ actor }, at) => at <= index && actor !== 'react');
  return `at ${atMs} ms, ${origin && origin !== moves[index] ? `after ${origin.label}` : `in ${label}`}`;
}

/** A numbered list. Of a long one, the part around `focus`. */
function numbered(lines: readonly string[], focus = 0): string {
  const start = Math.max(0, Math.min(focus - MAX_LISTED / 2, lines.length - MAX_LISTED));
  const shown = lines.slice(start, start + MAX_LISTED);
  const after = lines.length - start - shown.length;
  return [
    ...(start > 0 ? [`  … ${start} earlier`] : []),
    ...shown.map((line, index) => `  ${start + index + 1}. ${printable(line)}`),
    ...(after > 0 ? [`  … ${after} more`] : []),
  ].join('\n');
}

/** Each render with its causes and the move that it came from. */
export function listRenders(trace: Trace, renders: readonly Render[]): string {
  if (renders.length === 0) {
    const others = [...new Set(trace.renders.map(({ component }) => component))].slice(0, MAX_LISTED);
    return printable(`The components that rendered: ${others.join(', ') || 'none'}.`);
  }
  return numbered(
    renders.map(({ causes, changedProps, committed, move }) => {
      const props = changedProps.length > 0 ? `changed props: ${changedProps.join(', ')}` : 'same props';
      const why = causes.map((cause) => (cause === 'parent' ? `parent (${props})` : cause)).join(', ');
      return `${why}${committed ? '' : ', not committed'}: ${moment(trace, move)}`;
    }),
  );
}

/** Of a long text, the part from where it leaves `other`. */
function quote(text: string, other: unknown): string {
  const isLongAndUnlike = text.length > MAX_TEXT_LENGTH && typeof other === 'string' && other !== text;
  const start = isLongAndUnlike ? Math.max(0, sharedLength(text, other) - CONTEXT) : 0;
  return JSON.stringify(excerptOf(text, start, start + MAX_TEXT_LENGTH));
}

/** Each commit's text, with what was expected beside the one at `wrong`. */
export function listCommits(trace: Trace, expected: readonly (string | RegExp)[], wrong: number): string {
  const lines = trace.commits.map(({ text, move }, index) => `${quote(text, expected[index])} ${moment(trace, move)}`);
  if (wrong < 0) return numbered(lines);
  const wanted = expected[wrong];
  const text = typeof wanted === 'string' ? quote(wanted, trace.commits[wrong]?.text) : (wanted ?? 'no more commits');
  lines[wrong] = `${lines[wrong] ?? 'no commit'}  <- expected ${text}`;
  return numbered(lines, wrong);
}
