import type { Option } from '../../search/chooser';
import { type Event, isException, type RunFeedback } from '../../search/strategy';
import type { ExploredRun } from './schedule-runner';

/** `search#2` is a request of `search`, and so is `search#2 body`. */
const serviceOf = (id: string): string => `service ${id.replace(/#\d+.*/s, '')}`;

/**
 * Works out which components and services each move of a run touched, counting the tasks that followed it. The search
 * reverses moves that touch the same one.
 */
export function feedbackOf({ steps, trace, movesByKey }: ExploredRun): RunFeedback {
  const events: Event[] = [];
  const starts = new Map<number, Event>();
  const heldBy = new Map<string, string>();
  for (const { options, taken } of steps) {
    const { key, thread, subject, heldAs, optional } = options[taken] as Option;
    const move = movesByKey.get(key) ?? -1;
    if (heldAs) heldBy.set(heldAs, key);
    if (move < 0 || thread === 'tasks' || (isException(options, taken) && !optional)) continue;
    const event = { key, thread, touches: subject ? [serviceOf(subject)] : [], cause: heldBy.get(thread) };
    events.push(event);
    starts.set(move, event);
  }
  let latest: Event | undefined;
  const owners = trace.moves.map((_, move) => {
    latest = starts.get(move) ?? latest;
    return latest;
  });
  const touch = (move: number, thing: string): void => {
    const touches = owners[move]?.touches;
    if (touches && !touches.includes(thing)) touches.push(thing);
  };
  for (const { move, component, causes, changedProps } of trace.renders) {
    if (causes.includes('state') || causes.includes('mount') || changedProps.length > 0) touch(move, component);
  }
  const askers = new Map(trace.requests.map(({ id, move }) => [id, owners[move]?.key]));
  for (const { id, move } of trace.requests) touch(move, serviceOf(id));
  for (const event of events) event.cause ??= askers.get(event.thread);
  return { steps, events, outcome: trace.commits.map(({ page }) => `${page.at} ${page.insert.slice(0, 40)}`).join() };
}
