import { printable } from '../../report/printable';
import { InterleaveError } from '../../trace/interleave-error';
import type { Trace } from '../../trace/types';
import { messageOf, reasonOf } from './reason';
import type { ExploredRun } from './schedule-runner';

const MAX_NAMES = 5;

/** Each move, with what it did to the page and the network. Warnings are left out, as React gives most only once. */
function outline(trace: Trace, withText: boolean): string[] {
  const lines = trace.moves.map(
    ({ atMs, actor, label }) => `${actor === 'react' ? "React's task" : label} at ${atMs} ms`,
  );
  for (const { move, id } of trace.requests) lines[move] += `, asking ${id}`;
  for (const { move, text } of withText ? trace.commits : [])
    lines[move] += `, showing ${JSON.stringify(text.slice(0, 80))}`;
  return lines;
}

function firstDifference(a: Trace, b: Trace, withText: boolean): string | undefined {
  const [first, second] = [outline(a, withText), outline(b, withText)];
  const index = [...first, ''].findIndex((line, at) => line !== (second[at] ?? ''));
  if (index < 0) return undefined;
  const show = (line: string | undefined): string => printable(line ?? 'the end of the run');
  return `The first move that differs is number ${index + 1}:\n  at first: ${show(first[index])}\n  later:    ${show(second[index])}`;
}

/** Two runs that made the same choices, as far as the later one got, went differently. */
export class RunsDiffer extends Error {
  constructor(
    what: string,
    readonly earlier: ExploredRun,
    readonly later: ExploredRun,
  ) {
    super(what);
  }
}

export const movesDiffer = (a: ExploredRun, b: ExploredRun): boolean =>
  firstDifference(a.trace, b.trace, false) !== undefined;

/** `leaks` names the variables in which state was seen to stay. */
export function nondeterminism({ message, earlier, later }: RunsDiffer, leaks: string[]): InterleaveError {
  const moves =
    firstDifference(earlier.trace, later.trace, true) ??
    'Their moves are the same, so the difference lies in what the scenario reads.';
  const where =
    leaks.length > 0
      ? `in ${printable(leaks.slice(0, MAX_NAMES).join(', or '))}`
      : 'in a module (a cache, a store, a counter) or in a variable outside the scenario';
  return new InterleaveError(
    `The scenario is not deterministic, so nothing can be said of races: after the same choices, ${printable(message)}.\n${moves}\n` +
      `The likely cause is state that outlives a run, ${where}. ` +
      'Create it inside the scenario, or load its module with sim.fresh(() => require(…)).',
  );
}

/** Throws unless a second run of a schedule went as the first. */
export function assertRepeats(a: ExploredRun, b: ExploredRun): void {
  const outcome = (played: ExploredRun): string =>
    reasonOf(played) ? `failed with "${printable(messageOf(played.failure?.error).split('\n')[0] ?? '')}"` : 'passed';
  if (reasonOf(a) !== reasonOf(b)) throw new RunsDiffer(`one run ${outcome(a)}, and another ${outcome(b)}`, a, b);
  if (movesDiffer(a, b)) throw new RunsDiffer('two runs made different moves', a, b);
}
