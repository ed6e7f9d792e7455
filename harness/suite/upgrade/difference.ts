import type { Difference, Excerpt } from '../../report/upgrade-types';
import { clip, excerptOf } from '../../trace/excerpts';
import { editBetween } from '../../trace/pages';
import type { Entry, Trace } from '../../trace/types';
import { type ComparedRun, type Comparison, heardAfterStop, timeOf } from './compare';
import { pageAfter, type VisibleEvent } from './visible-events';

const CONTEXT = 40;
const MAX_LENGTH = 240;

const shortened = (text: string): string => clip(text, MAX_LENGTH);

/** The part of `page` that differs from `other`, with a little of the markup around it. */
function differingPart(page: string, other: string): string {
  if (page.length <= MAX_LENGTH / 2) return page || '(empty)';
  const { at, insert } = editBetween(other, page);
  return shortened(excerptOf(page, Math.max(at - CONTEXT, 0), at + insert.length + CONTEXT));
}

function firstDiffering(own: ComparedRun, other: ComparedRun, differsAt: number, withTime: boolean): Excerpt {
  const [event, counterpart] = [own.events[differsAt], other.events[differsAt]];
  if (!event) return { text: 'nothing more', move: own.events.at(-1)?.move };
  const { kind, key, index, move } = event;
  const time = withTime ? `at ${timeOf(own, event)} ms, ` : '';
  if (kind === 'errors') return { text: shortened(`uncaught error: ${own.trace.errors[index]?.text}`), move };
  if (kind !== 'pages') return { text: shortened(time + key), move };
  const isOtherPage = counterpart?.kind === 'pages' && counterpart.key !== key;
  const reference = isOtherPage ? pageAfter(other, counterpart.index) : pageAfter(own, index - 1);
  return { text: `${time}page: ${differingPart(pageAfter(own, index), reference)}`, move, commit: index };
}

function ofRenders(own: ComparedRun, other: ComparedRun, component: string): Excerpt {
  const [renders = [], others = []] = [own, other].map(({ trace }) =>
    trace.renders.filter((each) => each.component === component),
  );
  const count = renders.length;
  const unlike = renders.find(
    ({ causes, committed }, at) => `${causes} ${committed}` !== `${others[at]?.causes} ${others[at]?.committed}`,
  );
  return {
    text: `${component} renders ${count === 1 ? 'once' : `${count} times`}`,
    move: (unlike ?? renders.at(-1))?.move,
  };
}

function ofWarnings({ ownWarnings: [warning] }: ComparedRun): Excerpt {
  if (!warning) return { text: 'no such warning' };
  return {
    text: shortened(`warning: ${warning.text.replace(/^Warning: /, '').replace(/\s+/g, ' ')}`),
    move: warning.move,
  };
}

function ofSearch({ search, trace }: ComparedRun): Excerpt {
  if (!search?.ok) return { text: 'a schedule fails', move: trace.moves.length - 1 };
  return { text: search.exhausted ? 'no schedule fails' : 'no schedule fails of those that were tried' };
}

export function firstDifference({ from, to, aspects, differsAt, otherRenderCounts }: Comparison): Difference {
  const excerpt = (own: ComparedRun, other: ComparedRun): Excerpt => {
    if (aspects[0] === 'race') return ofSearch(own);
    if (differsAt !== undefined) return firstDiffering(own, other, differsAt, aspects[0] === 'timing');
    if (otherRenderCounts[0] !== undefined) return ofRenders(own, other, otherRenderCounts[0]);
    if (aspects[0] === 'warnings') return ofWarnings(own);
    return { text: shortened(`listeners that hear a stopped event: ${heardAfterStop(own).join(', ') || 'none'}`) };
  };
  return { aspects, from: excerpt(from, to), to: excerpt(to, from) };
}

/** The component whose state update came last before an entry or, with no such update, the first that rendered. */
export function componentNear({ renders }: Trace, { move, order }: Entry): string | undefined {
  const before = renders.filter((render) => render.order < order);
  const inMove = before.filter((render) => render.move === move);
  const updated = (list: Trace['renders']): string | undefined =>
    list.findLast(({ causes }) => causes.includes('state'))?.component;
  return updated(inMove) ?? inMove[0]?.component ?? updated(before) ?? before[0]?.component;
}

/** The first word in a message that is the name of a component in the traces. */
export function componentIn(text: string, traces: readonly Trace[]): string | undefined {
  const names = new Set(traces.flatMap(({ renders }) => renders.map(({ component }) => component)));
  return text.match(/[\w$]+/g)?.find((word) => names.has(word));
}

export function componentOf({ from, to, differsAt, otherRenderCounts }: Comparison): string | undefined {
  for (const { trace, events } of differsAt === undefined ? [] : [from, to]) {
    const event: VisibleEvent | undefined = events[differsAt as number];
    if (event) return event.kind === 'effects' ? trace.effects[event.index]?.component : componentNear(trace, event);
  }
  const warned = [to, from].find(({ ownWarnings }) => ownWarnings.length > 0);
  const warning = warned?.ownWarnings[0];
  if (otherRenderCounts[0] !== undefined || !warned || !warning) return otherRenderCounts[0];
  return componentIn(warning.text, [from.trace, to.trace]) ?? componentNear(warned.trace, warning);
}

/**
 * A guess for when no evidence names a component: the last one to update its state in the last move, or else the first
 * to render in it.
 */
export function lastActiveComponent(traces: readonly Trace[]): string | undefined {
  const trace = traces.findLast(({ renders }) => renders.length > 0);
  const last = trace?.renders.at(-1);
  return trace && last && componentNear(trace, { move: last.move, order: last.order + 1 });
}

/** The evidence for a change with no known cause: the moves at which the two traces begin to differ. */
export function describeFirstDifference(comparison: Comparison): string {
  const { from, to, aspects, differsAt } = comparison;
  if (aspects.length === 0) {
    const alike = from.trace.renders.length > 0 ? 'The two traces are alike as far as both go' : 'Nothing was rendered';
    return `${alike}, so the failure rests on something that no trace holds.`;
  }
  const difference = firstDifference(comparison);
  const places = [[from, difference.from] as const, [to, difference.to] as const].flatMap(([run, { move = -1 }]) => {
    const hasEnded = differsAt !== undefined && !run.events[differsAt];
    const label = hasEnded ? undefined : run.trace.moves[move]?.label;
    return label ? `move ${move + 1} (${label}) on React ${run.trace.target.name}` : [];
  });
  const shared = from.events.slice(0, differsAt).findLast(({ kind }) => kind === 'pages');
  const before = differsAt !== undefined && shared && pageAfter(from, shared.index);
  const since = before
    ? ` The last page that both show: ${differingPart(before, pageAfter(from, shared.index - 1))}`
    : '';
  return `The traces part in their ${aspects[0]}${places.length > 0 ? `, at ${places.join(' and ')}` : ''}.${since}`;
}
