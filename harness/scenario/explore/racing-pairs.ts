import type { RacingMove, RacingPair, ReadableRun } from '../../report/race';
import type { Option } from '../../search/chooser';
import { clauseOf, givenClauses } from '../../trace/clauses';
import type { Trace } from '../../trace/types';
import type { FailingSchedule } from './explorer';

const MAX_NAMES = 2;

function listOf(entries: { component: string }[]): string {
  const names = [...new Set(entries.map(({ component }) => component))];
  return names.slice(0, MAX_NAMES).join(' and ') + (names.length > MAX_NAMES ? ' and others' : '');
}

/**
 * What React's waiting task had to do when the move at `overtaker` came before it. The passive effects of the last commit
 * are waiting if they ran only after that move had begun. Otherwise the task was to render what React renders next.
 */
function workOfReact({ moves, commits, effects, renders }: Trace, overtaker: number): string {
  const nextCommit = commits.find(({ move }) => move >= overtaker)?.order ?? Number.POSITIVE_INFINITY;
  const nextRender = renders.find(({ move }) => move >= overtaker)?.order ?? nextCommit;
  const waiting = effects.filter(
    ({ move, order, kind }) => kind === 'passive' && move >= overtaker && order < nextRender,
  );
  if (waiting.length > 0) return `, which was to run the effects of ${listOf(waiting)}`;
  const updated = renders.filter(({ move, causes }) => move >= overtaker && causes.includes('state'));
  const task = updated.find(({ move }) => moves[move]?.actor === 'react') ?? updated[0];
  return task ? `, which was to render ${listOf(updated.filter(({ move }) => move === task.move))}` : '';
}

/** An input's last move may be one that says little, such as a key's release. This finds the one that names the input. */
function namingMove({ moves }: Trace, last: number): number {
  for (let at = last; moves[at]?.actor === 'user' && moves[at]?.atMs === moves[last]?.atMs; at--) {
    if (givenClauses.has(moves[at] as Trace['moves'][number])) return at;
  }
  return last;
}

/** The pairs of moves that a failure needs in the wrong order, in the words of a headline. */
export function racingPairsOf({ best, waits, passing }: FailingSchedule, { trace, rename }: ReadableRun): RacingPair[] {
  const { steps } = passing ? passing.best : best;
  const options = new Map(steps.flatMap((step) => step.options.map((option) => [option.key, option])));

  function racingMove({ key, label, thread, clause }: Option): RacingMove {
    const move = best.movesByKey.get(key);
    const made = move === undefined ? undefined : trace.moves[namingMove(best.trace, move)];
    const ifNeverMade = thread === 'time' ? `${label} was due` : clause;
    return { label: rename(label), move, clause: made ? clauseOf(made) : ifNeverMade && rename(ifNeverMade) };
  }

  function pairOf(overtaking: Option, waiting: Option): RacingPair {
    const [first, second] = [racingMove(overtaking), racingMove(waiting)];
    if (waiting.thread !== 'tasks' || second.clause || first.move === undefined) return { first, second };
    const clause = waiting.subject === 'react' ? second.label + workOfReact(trace, first.move) : `${second.label} ran`;
    return { first, second: { ...second, clause } };
  }

  const pairs = [...(passing ? passing.waits : waits)].flatMap(([key, awaited]): RacingPair[] => {
    const [waiting, overtaking] = [options.get(key), options.get(awaited.at(-1) as string)];
    if (!waiting || !overtaking) return [];
    const isException = waiting.thread === overtaking.thread;
    // A move that had to wait in the run that passed came too early in the run that failed.
    if (passing) return isException || overtaking.extra ? [] : [pairOf(waiting, overtaking)];
    return [isException ? { first: racingMove(overtaking) } : pairOf(overtaking, waiting)];
  });
  return pairs.sort((a, b) => (a.first.move ?? 0) - (b.first.move ?? 0));
}
