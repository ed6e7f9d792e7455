import { clip } from '../trace/excerpts';
import type { Effect, Entry, Remarks, Render, Trace } from '../trace/types';
import { describeReact } from './failure';
import { COLUMNS, timelineRows } from './timeline-rows';
import type { CommitView, RunView, Step, Timeline } from './viewer/model';

const MAX_NOTES = 200;
const MAX_TEXT = 1000;

export function describeEffect({ component, kind, phase }: Pick<Effect, 'component' | 'kind' | 'phase'>): string {
  return `${kind} ${phase === 'run' ? 'effect' : 'cleanup'} of ${component}`;
}

function causesOf({ causes, changedProps }: Render): string {
  const props = changedProps.length > 0 ? `props: ${changedProps.join(', ')}` : 'parent, with the same props';
  return causes.map((cause) => (cause === 'parent' ? props : cause)).join('; ');
}

/** The lines of each move. */
function notesOf(trace: Trace): string[][] {
  const lines = <T extends Entry>(
    entries: T[],
    line: (entry: T, index: number) => string,
  ): (Entry & { line: string })[] =>
    entries.map((entry, index) => ({ move: entry.move, order: entry.order, line: clip(line(entry, index), MAX_TEXT) }));
  const discarded = trace.renders.filter(({ committed }) => !committed);
  const notes = trace.moves.map((): string[] => []);
  const all = [
    ...lines(discarded, (render) => `render of ${render.component}, not committed (${causesOf(render)})`),
    ...lines(trace.commits, (_, index) => `commit ${index + 1}`),
    ...lines(trace.effects, describeEffect),
    ...lines(trace.requests, ({ id }) => `${id} asked`),
    ...lines(trace.logs, ({ text }) => `log: ${text}`),
    ...lines(trace.warnings, ({ text }) => `warning: ${text}`),
    ...lines(trace.errors, ({ text }) => `error: ${text}`),
  ];
  for (const { move, line } of all.sort((a, b) => a.order - b.order)) notes[move]?.push(line);
  return notes.map((own) =>
    own.length > MAX_NOTES ? [...own.slice(0, MAX_NOTES), `… ${own.length - MAX_NOTES} more`] : own,
  );
}

function commitsOf({ commits, renders }: Trace, steps: Step[]): CommitView[] {
  const stepOf = new Map(steps.map(({ move }, index) => [move, index]));
  let next = 0;
  return commits.map(({ move, order, page, text }) => {
    const counts = new Map<string, { render: Render; count: number }>();
    for (let render = renders[next]; render && render.order < order; render = renders[++next]) {
      const key = `${render.component} ${causesOf(render)}`;
      if (render.committed) counts.set(key, { render, count: (counts.get(key)?.count ?? 0) + 1 });
    }
    const own = [...counts.values()].map(({ render, count }): [string, string] => [
      count > 1 ? `${render.component} ×${count}` : render.component,
      causesOf(render),
    ]);
    return { step: stepOf.get(move) ?? 0, page, text: clip(text, MAX_TEXT), renders: own };
  });
}

/** A trace as the viewer shows it: the rows of the text timeline, and those of React's tasks that only ran effects. */
export function timelineOf(trace: Trace, markedMoves: readonly number[], remarks?: Remarks): Timeline {
  const rows = new Map(timelineRows(trace, remarks).map(({ move, cells }) => [move, cells]));
  const lanes = COLUMNS.filter(
    (lane) => lane === 'user' || lane === 'React' || [...rows.values()].some((cells) => cells[lane].length > 0),
  );
  const notes = notesOf(trace);
  let anchor = 0;
  const steps = trace.moves.flatMap(({ atMs, actor, label }, move): Step[] => {
    const [row, own = [], marked] = [rows.get(move), notes[move], markedMoves.includes(move)];
    if (actor !== 'react') anchor++;
    if (!row && own.length === 0 && !marked) return [];
    const bare = own.length > 1 ? `${own[0]}, and ${own.length - 1} more` : (own[0] ?? label);
    const cells = lanes.map((lane) => row?.[lane] ?? (lane === 'React' ? [bare] : []));
    return [{ move, atMs, cells, marked, anchor, notes: own }];
  });
  return { target: describeReact(trace), lanes, steps, commits: commitsOf(trace, steps), fields: trace.fields };
}

/** Makes two timelines open at the first row in which they differ. */
export function openedWhereTheyPart(...runs: (RunView & { timeline: Timeline })[]): RunView[] {
  const [first = [], second = []] = runs.map(({ timeline }) => timeline.steps.map(({ cells }) => cells.flat().join()));
  const parting = [...first, ''].findIndex((row, index) => row !== second[index]);
  return runs.map((run) => ({
    ...run,
    timeline: { ...run.timeline, parting: Math.min(parting, run.timeline.steps.length - 1) },
  }));
}
