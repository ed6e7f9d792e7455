import type { Entry, Trace } from './types';

/** The lists of a trace that hold entries. */
export const ENTRY_KINDS = ['renders', 'commits', 'effects', 'requests', 'logs', 'warnings', 'errors'] as const;

/** How far a trace had come at some moment: its number of moves, and the `order` of its next entry. */
export interface TracePosition {
  moves: number;
  order: number;
}

export function nextOrder(trace: Trace): number {
  return 1 + Math.max(...ENTRY_KINDS.map((kind) => trace[kind].at(-1)?.order ?? -1));
}

export const endOfTrace = (trace: Trace): TracePosition => ({ moves: trace.moves.length, order: nextOrder(trace) });

/** Deletes what was recorded after `end`. The lists in `wholeMove` keep their entries up to the end of that move. */
export function cutTrace(trace: Trace, end: TracePosition, wholeMove: readonly string[] = []): void {
  trace.moves.length = end.moves;
  for (const kind of ENTRY_KINDS) {
    const entries: Entry[] = trace[kind];
    entries.length = entries.filter(({ move, order }) =>
      wholeMove.includes(kind) ? move < end.moves : order < end.order,
    ).length;
  }
}
