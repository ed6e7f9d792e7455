import { stripVTControlCharacters } from 'node:util';
import { printable } from './printable';
import type { Cell, ScenarioRow } from './scenario-cells';
import type { Catalogue } from './scenario-table';
import { type Terminal, wrap } from './terminal';
import { formatTimeline } from './timeline';

/** Jest's and Node's own frames, which are most of a stack. */
const FOREIGN_FRAME = /^\s+at .*(node_modules[\\/](@jest|jest-)|\(node:|<anonymous>\)$)/;

/** Each distinct text that `describe` gives, with the targets that gave it. */
export function groupTargets(
  targets: readonly string[],
  cells: readonly Cell[],
  describe: (cell: Cell, index: number) => string,
): { react: string; text: string }[] {
  const described = cells.map(describe);
  return [...new Set(described)]
    .filter((text) => text !== '')
    .map((text) => ({ react: `React ${targets.filter((_, index) => described[index] === text).join(', ')}`, text }));
}

function cleanFailure(failure: string): string {
  return stripVTControlCharacters(failure)
    .split(/\r?\n/)
    .filter((line) => !FOREIGN_FRAME.test(line))
    .map((line) => `  ${printable(line)}`.trimEnd())
    .join('\n');
}

/** Every failure, once for all the targets that share it. Empty if there is none. */
export function formatFailures({ targets, rows }: Catalogue, { colors, width }: Terminal): string {
  return rows
    .flatMap(({ id, cells }) =>
      groupTargets(targets, cells, (cell) => (cell.status === 'failed' ? cleanFailure(cell.failure) : '')).map(
        ({ react, text }) => `${colors.red(wrap(`FAILED ${printable(id)} on ${react}`, width).join('\n'))}\n${text}`,
      ),
    )
    .join('\n\n');
}

/** A scenario's sentence and its timeline on each target, once for all the targets that share it. */
export function formatTimelines(targets: readonly string[], row: ScenarioRow, { colors, width }: Terminal): string {
  const timelinesOf = (cell: Cell): string =>
    ('traces' in cell ? cell.traces : [])
      .map((trace, index, all) => `${all.length > 1 ? `run ${index + 1}\n` : ''}${formatTimeline(trace, { width })}`)
      .join('\n\n');
  return [
    wrap(printable(`${row.id}: ${row.sentence}`), width).join('\n'),
    ...groupTargets(targets, row.cells, timelinesOf).map(
      ({ react, text }) => `${colors.bold(wrap(react, width).join('\n'))}\n${text}`,
    ),
  ].join('\n\n');
}
