import { groupBy } from '../trace/group-by';
import type { Trace } from '../trace/types';
import { printable } from './printable';

/** A search makes hundreds of runs, and a page's text may be very long, so a cell shows only the start of each. */
const MAX_RUNS_SHOWN = 4;
const MAX_TEXT_LENGTH = 160;

/** What one scenario did on one target. */
export type Cell =
  | { status: 'passed'; traces: Trace[] }
  | { status: 'failed'; traces: Trace[]; failure: string }
  | { status: 'not applicable'; needs: string };

export interface ScenarioRow {
  topic: string;
  id: string;
  sentence: string;
  /** One for each target. */
  cells: Cell[];
}

/** Neighbouring targets on which a scenario did the same. */
export interface Span {
  cell: Cell;
  first: number;
  length: number;
}

function tally(texts: readonly string[]): [string, number][] {
  return Array.from(groupBy(texts, String), ([text, { length }]) => [text, length]);
}

const renderCounts = (trace: Trace): string[] =>
  tally(trace.renders.map(({ component }) => component)).map(([component, count]) => `${component}×${count}`);
const texts = (entries: readonly { text: string }[]): string[] => entries.map(({ text }) => text);

/** What is compared between targets. Times are not, nor the wording of warnings, which each React changes. */
export const COMPARED_PARTS: Record<string, (trace: Trace) => string[]> = {
  renders: (trace) => renderCounts(trace).sort(),
  commits: (trace) => texts(trace.commits),
  logs: (trace) => texts(trace.logs),
  warnings: (trace) => (trace.warnings.length > 0 ? ['warns'] : []),
  errors: (trace) => texts(trace.errors),
  ending: ({ ending }) =>
    ending ? [ending.text, ...ending.states.map(({ component, state }) => `${component}: ${state}`)] : [],
};

/** The aspects in which the targets that ran the scenario are not all alike. */
export function differences(cells: readonly Cell[]): string[] {
  const played = cells.flatMap((cell) => ('traces' in cell && cell.traces.length > 0 ? [cell.traces] : []));
  return Object.entries(COMPARED_PARTS)
    .filter(([, read]) => new Set(played.map((traces) => JSON.stringify(traces.map(read)))).size > 1)
    .map(([aspect]) => aspect);
}

function describeEnding({ ending }: Trace): string[] {
  if (!ending) return [];
  if (ending.states.length === 0) {
    const letters = [...ending.text];
    return [`"${letters.slice(0, MAX_TEXT_LENGTH).join('')}${letters.length > MAX_TEXT_LENGTH ? '…' : ''}"`];
  }
  return tally(ending.states.map(({ component, state }) => `${component}: ${state}`)).map(([text, count]) =>
    count > 1 ? `${text} (${count} alike)` : text,
  );
}

function describeRun(trace: Trace): string[] {
  const counts = renderCounts(trace);
  const flags = [trace.warnings.length > 0 && 'warns', trace.errors.length > 0 && 'uncaught error'].filter(Boolean);
  return [counts.join(' ') || 'no renders', ...describeEnding(trace), ...flags.map((flag) => `(${flag})`)];
}

/** The lines of a cell, before wrapping: render counts, then final state. */
export function describeCell(cell: Cell): string[] {
  if (cell.status === 'not applicable') return [printable(`n/a: needs ${cell.needs}`)];
  const { status, traces } = cell;
  const runs = traces.slice(0, MAX_RUNS_SHOWN).flatMap((trace, index) => {
    const [counts, ...rest] = describeRun(trace);
    return [`${traces.length > 1 ? `run ${index + 1}: ` : ''}${counts}`, ...rest];
  });
  if (traces.length > MAX_RUNS_SHOWN) runs.push(`… ${traces.length} runs in all`);
  const lines = status === 'failed' ? ['FAILED', ...runs] : runs;
  return lines.length > 0 ? lines.map(printable) : ['passed with no run'];
}

export function spansOf(cells: readonly Cell[]): Span[] {
  const spans: Span[] = [];
  cells.forEach((cell, first) => {
    const last = spans.at(-1);
    const readsAlike = last && describeCell(last.cell).join('\n') === describeCell(cell).join('\n');
    if (readsAlike && differences([last.cell, cell]).length === 0) last.length++;
    else spans.push({ cell, first, length: 1 });
  });
  return spans;
}
