import { printable } from './printable';
import { describeCell, differences, type ScenarioRow, type Span, spansOf } from './scenario-cells';
import { type Colors, pad, type Terminal, widest, wrap } from './terminal';
import { plural } from './test-lists';

const DIFFERS = '≠';
const BAR = ' │ ';
/** Room for the mark before an id. */
const GUTTER = 2;
const MIN_COLUMN_WIDTH = 10;
/** The ids get a column of their own only if each other column is then at least this wide. */
const ROOMY_COLUMN_WIDTH = 14;
const MAX_COLUMN_WIDTH = 48;
const MAX_ID_WIDTH = 52;

export interface Catalogue {
  targets: string[];
  rows: ScenarioRow[];
}

interface Block {
  lines: string[];
  width: number;
}

/** A way to draw the table. */
interface Layout {
  heading(topic: string): string[];
  row(row: ScenarioRow): string[];
}

function cellLines({ cell }: Span, width: number, colors: Colors): string[] {
  const color = { passed: String, failed: colors.red, 'not applicable': colors.dim }[cell.status];
  return describeCell(cell).flatMap((line) => wrap(line, width).map((part) => color(part)));
}

/** The id with its mark, and what differs. */
function titleLines(row: ScenarioRow, width: number, colors: Colors): string[] {
  const aspects = differences(row.cells);
  const id = printable(row.id);
  const note = aspects.length > 0 ? `(${aspects.join(', ')})` : '';
  const together = `${id} ${note}`.trim();
  const lines =
    widest([together]) <= width - GUTTER
      ? [note ? `${id} ${colors.dim(note)}` : id]
      : [...wrap(id, width - GUTTER), ...(note ? wrap(note, width - GUTTER).map((part) => colors.dim(part)) : [])];
  return lines.map((line, index) => `${index === 0 && note ? colors.yellow(DIFFERS) : ' '} ${line}`);
}

/** A column for each target. An id that does not fit in `idWidth` goes whole on a line above its cells. */
function gridLayout(targets: readonly string[], idWidth: number, columnWidth: number, terminal: Terminal): Layout {
  const { colors } = terminal;
  const bar = colors.dim(BAR);
  const widthOf = (length: number): number => length * (columnWidth + BAR.length) - BAR.length;
  const draw = (name: string, title: (width: number) => string[], blocks: Block[]): string[] => {
    const fits = GUTTER + widest([name]) <= idWidth;
    const all = [{ lines: fits ? title(idWidth) : [], width: idWidth }, ...blocks];
    const height = Math.max(...all.map(({ lines }) => lines.length));
    const body = Array.from({ length: height }, (_, index) =>
      all
        .map(({ lines, width }) => pad(lines[index] ?? '', width))
        .join(bar)
        .trimEnd(),
    );
    return fits ? body : [...title(terminal.width), ...body];
  };
  const bold = (text: string, width: number): string[] => wrap(text, width).map((line) => colors.bold(line));
  return {
    heading: (topic) => [
      ...draw(
        topic,
        (width) => bold(topic, width),
        targets.map((target) => ({ lines: bold(target, columnWidth), width: columnWidth })),
      ),
      colors.dim(['─'.repeat(idWidth), ...targets.map(() => '─'.repeat(columnWidth))].join('─┼─')),
    ],
    row: (row) =>
      draw(
        printable(row.id),
        (width) => titleLines(row, width, colors),
        spansOf(row.cells).map((span) => ({
          lines: cellLines(span, widthOf(span.length), colors),
          width: widthOf(span.length),
        })),
      ),
  };
}

/** For a terminal with no room for columns: each group of targets under the one before. */
function stackedLayout(targets: readonly string[], { width, colors }: Terminal): Layout {
  const indent = (lines: string[], depth: number): string[] => lines.map((line) => ' '.repeat(depth) + line);
  return {
    heading: (topic) => [...wrap(topic, width).map((line) => colors.bold(line)), colors.dim('─'.repeat(width))],
    row: (row) => [
      ...titleLines(row, width, colors),
      ...spansOf(row.cells).flatMap((span) => [
        ...indent(wrap(`${targets.slice(span.first, span.first + span.length).join(', ')}:`, width - 4), 4),
        ...indent(cellLines(span, width - 6, colors), 6),
      ]),
    ],
  };
}

function chooseLayout({ targets, rows }: Catalogue, terminal: Terminal): Layout {
  const longestTitle = GUTTER + widest(rows.flatMap(({ id, topic }) => [printable(id), printable(topic)]));
  const columnWidthBeside = (idWidth: number): number =>
    Math.min(Math.floor((terminal.width - idWidth) / targets.length) - BAR.length, MAX_COLUMN_WIDTH);
  const wanted = Math.min(longestTitle, MAX_ID_WIDTH);
  const idWidth = columnWidthBeside(wanted) >= ROOMY_COLUMN_WIDTH ? wanted : 0;
  const columnWidth = columnWidthBeside(idWidth);
  return columnWidth >= MIN_COLUMN_WIDTH
    ? gridLayout(targets, idWidth, columnWidth, terminal)
    : stackedLayout(targets, terminal);
}

const LEGEND =
  'Name×3: three renders. Below them: the final state, or else the text of the page. ' +
  `A cell covers neighbouring targets that behave alike. ${DIFFERS}: the targets differ, in what the brackets name.`;

function formatTotals({ targets, rows }: Catalogue): string {
  const statuses = rows.flatMap(({ cells }) => cells.map(({ status }) => status));
  const counts = (['passed', 'failed', 'not applicable'] as const).map(
    (status) => `${statuses.filter((each) => each === status).length} ${status}`,
  );
  const differing = rows.filter(({ cells }) => differences(cells).length > 0).length;
  const comparison = targets.length > 1 ? ` The targets differ in ${plural(differing, 'scenario')}.` : '';
  return `${plural(rows.length, 'scenario')} on ${plural(targets.length, 'target')}: ${counts.join(', ')}.${comparison}`;
}

/** The catalogue by topic, with a row for each scenario and a column for each target. */
export function formatScenarioTable(catalogue: Catalogue, terminal: Terminal): string {
  const layout = chooseLayout(catalogue, terminal);
  const topics = [...new Set(catalogue.rows.map(({ topic }) => topic))];
  return [
    ...topics.flatMap((topic) => [
      ...layout.heading(printable(topic)),
      ...catalogue.rows.filter((row) => row.topic === topic).flatMap(layout.row),
      '',
    ]),
    ...wrap(LEGEND, terminal.width).map((line) => terminal.colors.dim(line)),
    ...wrap(formatTotals(catalogue), terminal.width),
  ].join('\n');
}
