import { printable } from '../../report/printable';
import { InterleaveError } from '../../trace/interleave-error';
import type { Trace } from '../../trace/types';
import type { Played } from '../session';
import { messageOf, reasonOf } from './reason';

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

/** `a` and `b` made the same choices, as far as `b` got. */
export function nondeterminism(what: string, a: Played, b: Played): InterleaveError {
  const moves =
    firstDifference(a.trace, b.trace, true) ??
    'Their moves are the same, so the difference lies in what the scenario reads.';
  return new InterleaveError(
    `The scenario is not deterministic, so nothing can be said of races: after the same choices, ${what}.\n${moves}\n` +
      'The likely cause is state that outlives a run, in a module (a cache, a store, a counter) or in a variable outside the ' +
      'scenario. Create it inside the scenario, or load its module with sim.fresh(() => require(…)).',
  );
}

/** Throws unless a second run of a schedule went as the first. */
export function assertRepeats(a: Played, b: Played): void {
  const outcome = (played: Played): string =>
    reasonOf(played) ? `failed with "${printable(messageOf(played.failure?.error).split('\n')[0] ?? '')}"` : 'passed';
  if (reasonOf(a) !== reasonOf(b)) throw nondeterminism(`one run ${outcome(a)}, and another ${outcome(b)}`, a, b);
  if (firstDifference(a.trace, b.trace, false)) throw nondeterminism('two runs made different moves', a, b);
}
