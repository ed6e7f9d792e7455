import { isDeepStrictEqual } from 'node:util';
import type { Session } from '../session';
import { copyOf } from '../value-copy';
import { Explorer, type SearchOutcome } from './explorer';
import { movesDiffer, nondeterminism, RunsDiffer } from './nondeterminism';
import type { SearchSettings } from './options';
import { reasonOf } from './reason';
import { type ExploredRun, ScheduleRunner } from './schedule-runner';

/** Each part of an app that loads lazily may first be reached by a different schedule. */
const MAX_RESTARTS = 8;
const RULES = { budget: 500 };

/**
 * Names the variables outside the scenario that a run changes. If there are none, it names those that hold a promise or
 * a filled Map or Set, as a cache would.
 */
async function findLeaks(session: Session, repeat: () => Promise<unknown>): Promise<string[]> {
  const read = () =>
    session.host
      .variablesBehind(session.scenario)
      .map(({ name, value }) => ({ name, value, copy: copyOf(value, RULES) }));
  const before = new Map(read().map(({ name, copy }) => [name, copy]));
  await repeat();
  const after = read();
  const changed = after.filter(({ name, copy }) => before.has(name) && !isDeepStrictEqual(before.get(name), copy));
  const isCache = (value: unknown): boolean => value instanceof Promise || Object(value).size > 0;
  return (changed.length > 0 ? changed : after.filter(({ value }) => isCache(value))).map(({ name }) => name);
}

function lostRequests(cold: ExploredRun, warm: ExploredRun): string[] {
  const made = new Set(warm.trace.requests.map(({ id }) => id));
  return cold.trace.requests.map(({ id }) => id).filter((id) => !made.has(id));
}

/**
 * Searches, and starts again if two runs differed only because the first filled a cache, as `React.lazy` does. That is
 * assumed if both runs ended alike, a third goes as the second did, and there is still something to choose. `warm` says
 * that the search started again.
 */
export async function exploreWarm(
  session: Session,
  options: SearchSettings,
): Promise<SearchOutcome & { warm: boolean }> {
  const lost = new Set<string>();
  for (let restarts = 0; ; restarts++) {
    try {
      const outcome = await new Explorer(session, options).explore();
      if (lost.size === 0) return { ...outcome, warm: restarts > 0 };
      const notice =
        `Only the first run asked for ${[...lost].join(', ')}, so those were not reordered: a cache outlives the run. ` +
        'To search them too, create it inside the scenario, or load its module with sim.fresh.';
      return { ...outcome, warm: true, exhausted: false, notices: [...outcome.notices, notice] };
    } catch (error) {
      if (!(error instanceof RunsDiffer)) throw error;
      const { earlier, later } = error;
      const repeat = (): Promise<ExploredRun> => new ScheduleRunner(session, options).repeat(later);
      const isAlike =
        reasonOf(earlier) === reasonOf(later) &&
        (later.choices.length > 0 || lostRequests(earlier, later).length === 0);
      const isWarm = restarts < MAX_RESTARTS && isAlike && !movesDiffer(later, await repeat());
      if (!isWarm) throw nondeterminism(error, await findLeaks(session, repeat), session.host.modules !== undefined);
      for (const id of lostRequests(earlier, later)) lost.add(id);
    }
  }
}
