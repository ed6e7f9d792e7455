import type { Remarks, Trace } from '../trace/types';
import { printableMessage } from './printable';
import { formatTimeline } from './timeline';

const MAX_ROWS = 40;

export function describeReact({ target }: Trace): string {
  return `React ${target.version}${target.name.endsWith('-legacy') ? ' (legacy root)' : ''}`;
}

/** What failed a run, then how the run got there. */
export function formatFailure(given: string, trace: Trace, remarks?: Remarks): string {
  const message = printableMessage(given);
  if (trace.moves.length === 0) return message;
  return `${message}\n\nTimeline on ${describeReact(trace)}:\n\n${formatTimeline(trace, { maxRows: MAX_ROWS, remarks })}\n`;
}
