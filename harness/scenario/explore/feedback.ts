import type { Option } from '../../search/chooser';
import { type Event, isException, type RunFeedback } from '../../search/strategy';
import type { ExploredRun } from './schedule-runner';

/** `search#2` is a request of `search`, and so is `search#2 body`. */
const serviceOf = (id: string): string => `service ${id.replace(/#\d+.*/s, '')}`;

/** What each move of a run touched, with the tasks that followed it: the state of components, and services. */
export function feedbackOf({ steps, trace, movesByKey }: ExploredRun): RunFeedback {
  const events: Event[] = [];
  const starts = new Map<number, Event>();
  const heldBy = new Map<string, string>();
  for (const { options, taken } of steps) {
    const { key, thread, label, optional } = options[taken] as Option;
    const move = movesByKey.get(key) ?? -1;
    if (thread === 'detour' && taken > 0) heldBy.set(key.replace(/ is late$/, ''), key);
    if (move < 0 || thread === 'tasks' || (isException(options, taken) && !optional)) continue;
    const touches =
      thread === 'time' ? [label] : thread === 'user' || thread.startsWith('actor ') ? [] : [serviceOf(thread)];
    const event = { key, thread, touches, cause: heldBy.get(thread) };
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
