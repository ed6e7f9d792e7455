import { sharedLength } from '../trace/excerpts';
import type { Actor, Entry, Remarks, Render, Trace } from '../trace/types';
import { printable } from './printable';

export const COLUMNS = ['user', 'network', 'timers', 'React'] as const;
export type Column = (typeof COLUMNS)[number];

/** A move as people read it: its lines in each column. */
export interface Row {
  move: number;
  atMs: number;
  cells: Record<Column, string[]>;
}

const COLUMN_OF: Record<Actor, Column> = {
  user: 'user',
  script: 'user',
  network: 'network',
  timers: 'timers',
  browser: 'timers',
  react: 'React',
};
const MAX_TEXT = 60;
const CONTEXT = 12;
const MAX_LINES_IN_A_MOVE = 14;
const MAX_NAMES = 6;

function clip(text: string, length = MAX_TEXT): string {
  return printable(text.length > length ? `${text.slice(0, length - 1)}…` : text);
}

/** A short page whole, and of a long one the part from where it changed. */
function pageText(text: string, previous: string): string {
  const start = Math.min(sharedLength(text, previous) - CONTEXT, text.length - MAX_TEXT + 1);
  return `"${clip(text.length > MAX_TEXT && start > 0 ? `…${text.slice(start)}` : text)}"`;
}

function describeRenders(renders: Render[]): string {
  const names = [...new Set(renders.map((render) => render.component))].map((component) => {
    const own = renders.filter((render) => render.component === component);
    const props = [...new Set(own.flatMap((render) => render.changedProps))];
    const causes = [...new Set(own.flatMap((render) => render.causes))].map((cause) =>
      cause === 'parent' && props.length > 0 ? `props: ${props.join(' ')}` : cause,
    );
    if (!own.some((render) => render.committed)) causes.push('not committed');
    return `${clip(component)}${own.length > 1 ? ` ×${own.length}` : ''} (${clip(causes.join(', '))})`;
  });
  return [...names.slice(0, MAX_NAMES), ...(names.length > MAX_NAMES ? [`${names.length - MAX_NAMES} more`] : [])].join(
    ', ',
  );
}

type TimelineEntry = Entry & { render?: Render; column?: Column; line?: string };

function entriesOf(trace: Trace): TimelineEntry[] {
  const firstLine = (text: string): string => clip(text.split('\n')[0] ?? '', MAX_TEXT * 2);
  const lines = <T extends Entry>(
    entries: T[],
    column: Column,
    line: (entry: T, index: number) => string,
  ): TimelineEntry[] =>
    entries.map((entry, index) => ({ move: entry.move, order: entry.order, column, line: line(entry, index) }));
  return [
    ...trace.renders.map((render) => ({ move: render.move, order: render.order, render })),
    ...lines(trace.commits, 'React', ({ text }, index) => `→ ${pageText(text, trace.commits[index - 1]?.text ?? '')}`),
    ...lines(trace.requests, 'network', ({ id }) => `${clip(id)} asked`),
    ...lines(trace.logs, 'React', ({ text }) => `log: ${clip(text, MAX_TEXT * 2)}`),
    ...lines(trace.warnings, 'React', ({ text }) => `warning: ${firstLine(text).replace(/^Warning: /, '')}`),
    ...lines(trace.errors, 'React', ({ text }) => `error: ${firstLine(text)}`),
  ].sort((a, b) => a.order - b.order);
}

function shorten(lines: string[]): string[] {
  const kept = MAX_LINES_IN_A_MOVE / 2 - 1;
  if (lines.length <= MAX_LINES_IN_A_MOVE) return lines;
  return [...lines.slice(0, kept), `… ${lines.length - 2 * kept} more lines`, ...lines.slice(-kept)];
}

/** A row for each move, except React's tasks in which nothing showed. */
export function timelineRows(trace: Trace, remarks: Remarks = {}): Row[] {
  const rows = trace.moves.map(({ atMs, actor, label }, move): Row => {
    const cells: Row['cells'] = { user: [], network: [], timers: [], React: [] };
    if (actor !== 'react') cells[COLUMN_OF[actor]].push(clip(label));
    return { move, atMs, cells };
  });
  let renders: Render[] = [];
  const flush = (prefixTo = ''): void => {
    const cells = rows[renders[0]?.move ?? -1]?.cells;
    cells?.React.push(`${describeRenders(renders)} ${prefixTo}`.trim());
    renders = [];
  };
  for (const { move, render, column = 'React', line = '' } of entriesOf(trace)) {
    if (renders[0] && renders[0].move !== move) flush();
    if (render) renders.push(render);
    else if (line.startsWith('→') && column === 'React' && renders.length > 0) flush(line);
    else {
      if (column === 'React') flush();
      rows[move]?.cells[column].push(line);
    }
  }
  flush();
  for (const { move, cells } of rows) {
    const column = cells.network.length > 0 ? 'network' : COLUMN_OF[trace.moves[move]?.actor ?? 'script'];
    cells[column].push(...(remarks[move] ?? []).map((text) => clip(text)));
  }
  for (const { cells } of rows) for (const column of COLUMNS) cells[column] = shorten(cells[column]);
  return rows.filter(({ cells }) => COLUMNS.some((column) => cells[column].length > 0));
}
