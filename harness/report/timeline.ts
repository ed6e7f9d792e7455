import type { Remarks, Trace } from '../trace/types';
import type { Witness } from './diagnosis/types';
import { racingRows } from './racing-rows';
import { pad, widest, wrap } from './terminal';
import { COLUMNS, type Column, type Row, timelineRows } from './timeline-rows';

const GAP = '  ';
const MAX_COLUMN_WIDTH = 28;
const MIN_REACT_WIDTH = 30;
const MIN_COLUMN_WIDTH = 12;

export interface TimelineOptions {
  /** In terminal columns. Default: 110. */
  width?: number;
  /** With more rows than this, the middle is left out. Default: no limit. */
  maxRows?: number;
  /** The moves to mark with `!`. */
  marked?: readonly number[];
  remarks?: Remarks;
}

/** The width of each column that has something in it, or nothing if they do not fit side by side. */
function layOut(rows: Row[], room: number): Map<Column, number> | undefined {
  const needed = (column: Column): number => widest(rows.flatMap(({ cells }) => cells[column]));
  const sides = COLUMNS.filter((column) => column !== 'React' && needed(column) > 0);
  const limit = Math.min(MAX_COLUMN_WIDTH, Math.floor((room - MIN_REACT_WIDTH) / sides.length) - GAP.length);
  if (limit < MIN_COLUMN_WIDTH) return undefined;
  const widths = new Map(sides.map((column) => [column, Math.max(column.length, Math.min(limit, needed(column)))]));
  return widths.set(
    'React',
    [...widths.values()].reduce((rest, width) => rest - width - GAP.length, room),
  );
}

function sideBySide(cells: Row['cells'], widths: Map<Column, number>): string[] {
  const columns = [...widths].map(([column, width]) => ({
    width,
    lines: cells[column].flatMap((line) => wrap(line, width)),
  }));
  const height = Math.max(...columns.map(({ lines }) => lines.length));
  return Array.from({ length: height }, (_, at) =>
    columns.map(({ width, lines }) => pad(lines[at] ?? '', width)).join(GAP),
  );
}

function stacked(cells: Row['cells'], room: number): string[] {
  const indent = (column: Column): string => (column === 'React' ? GAP : '');
  return COLUMNS.flatMap((column) =>
    cells[column].flatMap((line) => wrap(line, room - indent(column).length).map((part) => indent(column) + part)),
  );
}

/** A trace as a table: a column for each actor, and time going down. */
export function formatTimeline(trace: Trace, options: TimelineOptions = {}): string {
  const { maxRows = Number.POSITIVE_INFINITY, marked = [] } = options;
  const all = timelineRows(trace, options.remarks);
  const head = Math.floor(maxRows / 4);
  const isShown = (row: Row, index: number): boolean =>
    index < head || index >= all.length - (maxRows - head) || marked.includes(row.move);
  return formatRows(all, isShown, options);
}

/** The part of a timeline that tells of a race: the marked moves, those of the witness, and where their requests were made. */
export function formatRacingRows(
  trace: Trace,
  options: TimelineOptions,
  witness?: Pick<Witness, 'moves' | 'requests'>,
): string {
  const { marked = [], remarks } = options;
  const isRacing = (id: string): boolean =>
    witness?.requests.includes(id) || marked.some((move) => trace.moves[move]?.label.startsWith(`${id} `));
  const asked = trace.requests.filter(({ id }) => isRacing(id)).map(({ move }) => move);
  return formatRows(
    ...racingRows(timelineRows(trace, remarks), trace, marked, [...(witness?.moves ?? []), ...asked]),
    options,
  );
}

function formatRows(
  all: Row[],
  isShown: (row: Row, index: number) => boolean,
  { width = 110, marked = [] }: TimelineOptions,
): string {
  if (all.length === 0) return '(no moves)';
  const timeWidth = Math.max(2, String(all.at(-1)?.atMs).length);
  const room = width - timeWidth - 3;
  const widths = layOut(all.filter(isShown), room);
  const line = (time: string, mark: string, text: string): string =>
    `${time.padStart(timeWidth)} ${mark} ${text}`.trimEnd();
  const lines = [line('ms', ' ', [...(widths ?? [])].map(([column, size]) => pad(column, size)).join(GAP))];
  let hidden = 0;
  for (const [index, row] of all.entries()) {
    if (!isShown(row, index)) {
      hidden++;
      continue;
    }
    if (hidden > 0) lines.push(line('', ' ', `… ${hidden} more ${hidden > 1 ? 'moves' : 'move'}`));
    hidden = 0;
    const [first = '', ...rest] = widths ? sideBySide(row.cells, widths) : stacked(row.cells, room);
    lines.push(
      line(String(row.atMs), marked.includes(row.move) ? '!' : ' ', first),
      ...rest.map((text) => line('', ' ', text)),
    );
  }
  return lines.join('\n');
}
