// Chooses the rows of a timeline that a report of a race shows. The page and the trace have all of them.
import type { Trace } from '../trace/types';
import { COLUMNS, type Row } from './timeline-rows';

/** A timeline with no more rows than this is shown whole. */
const FEW_ROWS = 8;
const MAX_LINES_OF_REACT = 2;
const MAX_RACING_ROWS = 12;

/** Folds the React tasks that follow a move into that move's row, which then ends with the page as they left it. */
function withReactTasks(rows: Row[], { moves }: Trace, marked: readonly number[]): Row[] {
  const folded: Row[] = [];
  for (const row of rows) {
    const last = folded.at(-1);
    if (!last || moves[row.move]?.actor !== 'react' || marked.includes(row.move)) folded.push(copyOfRow(row));
    else for (const column of COLUMNS) last.cells[column].push(...row.cells[column]);
  }
  for (const { cells } of folded) {
    const { length } = cells.React;
    if (length > MAX_LINES_OF_REACT + 1)
      cells.React = [`… ${length - MAX_LINES_OF_REACT} more`, ...cells.React.slice(-MAX_LINES_OF_REACT)];
  }
  return folded;
}

function copyOfRow({ cells: { user, network, timers, React }, ...rest }: Row): Row {
  return { ...rest, cells: { user: [...user], network: [...network], timers: [...timers], React: [...React] } };
}

/** The rows, and which of them to show: those of the `wanted` moves, and the last. */
export function racingRows(
  all: Row[],
  trace: Trace,
  marked: readonly number[],
  wanted: readonly number[],
): [Row[], (row: Row) => boolean] {
  const rows = withReactTasks(all, trace, marked);
  const rowOf = (move: number): Row | undefined => rows.findLast((row) => row.move <= move);
  const shown = new Set([...marked, ...wanted].slice(0, MAX_RACING_ROWS).map(rowOf));
  // Where nothing races, the end of the run says most.
  for (const row of rows.slice(shown.size > 0 ? -1 : -FEW_ROWS)) shown.add(row);
  return [rows, (row) => rows.length <= FEW_ROWS || shown.has(row)];
}
