import { printable } from '../../report/printable';
import { excerptOf, sharedLength } from '../../trace/excerpts';
import { InterleaveError } from '../../trace/interleave-error';
import type { Trace } from '../../trace/types';
import { messageOf, reasonOf } from './reason';
import type { ExploredRun } from './schedule-runner';

const MAX_NAMES = 5;
/** How many characters of a move are shown before and after the place where two runs differ. */
const CONTEXT = 80;
const UNDER_JEST =
  'Create it inside the scenario, or load its module there with sim.fresh(() => require(…)), and import that module nowhere else in the test.';
const UNDER_VITEST =
  'Create it inside the scenario, or load its module there with await sim.fresh(() => import(…)). If a package in ' +
  "node_modules holds the state, as a library of toasts or a cache does, also list that package in Vitest's " +
  'test.server.deps.inline, because sim.fresh cannot load it anew otherwise.';

/** Each move, with what it did to the page and the network. Warnings are left out, as React gives most only once. */
function outline(trace: Trace, withText: boolean): string[] {
  const lines = trace.moves.map(
    ({ atMs, actor, label }) => `${actor === 'react' ? "React's task" : label} at ${atMs} ms`,
  );
  for (const { move, id } of trace.requests) lines[move] += `, asking ${id}`;
  for (const { move, text } of withText ? trace.commits : []) lines[move] += `, showing ${JSON.stringify(text)}`;
  return lines;
}

function firstDifference(a: Trace, b: Trace, withText: boolean): string | undefined {
  const [first, second] = [outline(a, withText), outline(b, withText)];
  const index = [...first, ''].findIndex((line, at) => line !== (second[at] ?? ''));
  if (index < 0) return undefined;
  const same = sharedLength(first[index] ?? '', second[index] ?? '');
  const show = (line: string | undefined): string =>
    printable(line ? excerptOf(line, Math.max(0, same - CONTEXT), same + CONTEXT) : 'the end of the run');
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
export function nondeterminism(
  { message, earlier, later }: RunsDiffer,
  leaks: string[],
  isVitest: boolean,
): InterleaveError {
  const moves =
    firstDifference(earlier.trace, later.trace, true) ??
    'The page and the requests were the same in both, so the difference lies in a variable that the scenario reads.';
  const where =
    leaks.length > 0
      ? `in ${printable(leaks.slice(0, MAX_NAMES).join(', or '))}`
      : 'in a module (a cache, a store, a counter) or in a variable outside the scenario';
  return new InterleaveError(
    `The scenario is not deterministic, so nothing can be said of races: the same steps were played twice in the same order, but ${printable(message)}.\n${moves}\n` +
      `The likely cause is state that outlives a run, ${where}. ` +
      (isVitest ? UNDER_VITEST : UNDER_JEST),
  );
}

/** Throws unless a second run of a schedule went as the first. */
export function assertRepeats(a: ExploredRun, b: ExploredRun): void {
  const outcome = (played: ExploredRun): string =>
    reasonOf(played) ? `failed with "${printable(messageOf(played.failure?.error).split('\n')[0] ?? '')}"` : 'passed';
  if (reasonOf(a) !== reasonOf(b)) throw new RunsDiffer(`one run ${outcome(a)}, and another ${outcome(b)}`, a, b);
  if (movesDiffer(a, b)) throw new RunsDiffer('different things happened', a, b);
}
