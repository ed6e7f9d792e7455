import type { Difference, Excerpt } from '../../report/upgrade-types';
import { clip, excerptOf } from '../../trace/excerpts';
import { editBetween } from '../../trace/pages';
import type { Entry, Trace } from '../../trace/types';
import { type ComparedRun, type Comparison, overheard, timeOf } from './compare';
import { pageAfter, type VisibleEvent } from './visible-events';

const CONTEXT = 40;
const MAX_LENGTH = 240;

const shortened = (text: string): string => clip(text, MAX_LENGTH);

/** The part of `page` in which it differs from `other`, with a little around it. */
function where(page: string, other: string): string {
  if (page.length <= MAX_LENGTH / 2) return page || '(empty)';
  const { at, insert } = editBetween(other, page);
  return shortened(excerptOf(page, Math.max(at - CONTEXT, 0), at + insert.length + CONTEXT));
}

function atFork(own: ComparedRun, other: ComparedRun, fork: number, withTime: boolean): Excerpt {
  const [happening, counterpart] = [own.happenings[fork], other.happenings[fork]];
  if (!happening) return { text: 'nothing more', move: own.happenings.at(-1)?.move };
  const { kind, key, index, move } = happening;
  const time = withTime ? `at ${timeOf(own, happening)} ms, ` : '';
  if (kind === 'errors') return { text: shortened(`uncaught error: ${own.trace.errors[index]?.text}`), move };
  if (kind !== 'pages') return { text: shortened(time + key), move };
  const isOtherPage = counterpart?.kind === 'pages' && counterpart.key !== key;
  const reference = isOtherPage ? pageAfter(other, counterpart.index) : pageAfter(own, index - 1);
  return { text: `${time}page: ${where(pageAfter(own, index), reference)}`, move, commit: index };
}

function ofRenders(own: ComparedRun, other: ComparedRun, component: string): Excerpt {
  const [renders, others] = [own, other].map(({ trace }) =>
    trace.renders.filter((each) => each.component === component),
  );
  const count = renders?.length ?? 0;
  const unlike = renders?.find(
    ({ causes, committed }, at) => `${causes} ${committed}` !== `${others?.[at]?.causes} ${others?.[at]?.committed}`,
  );
  return {
    text: `${component} renders ${count === 1 ? 'once' : `${count} times`}`,
    move: (unlike ?? renders?.at(-1))?.move,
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

export function firstDifference({ from, to, aspects, fork, recounted }: Comparison): Difference {
  const excerpt = (own: ComparedRun, other: ComparedRun): Excerpt => {
    if (aspects[0] === 'race') return ofSearch(own);
    if (fork !== undefined) return atFork(own, other, fork, aspects[0] === 'timing');
    if (recounted[0] !== undefined) return ofRenders(own, other, recounted[0]);
    if (aspects[0] === 'warnings') return ofWarnings(own);
    return { text: shortened(`listeners that hear a stopped event: ${overheard(own).join(', ') || 'none'}`) };
  };
  return { aspects, from: excerpt(from, to), to: excerpt(to, from) };
}

/** The component that set its own state nearest to an entry, or else the one that rendered there. */
export function componentNear({ renders }: Trace, { move, order }: Entry): string | undefined {
  const before = renders.filter((render) => render.order < order);
  const inMove = before.filter((render) => render.move === move);
  const updated = (list: Trace['renders']): string | undefined =>
    list.findLast(({ causes }) => causes.includes('state'))?.component;
  return updated(inMove) ?? inMove[0]?.component ?? updated(before) ?? before[0]?.component;
}

/** The first of the components in the traces that a message names. */
export function componentIn(text: string, traces: readonly Trace[]): string | undefined {
  const names = new Set(traces.flatMap(({ renders }) => renders.map(({ component }) => component)));
  return text.match(/[\w$]+/g)?.find((word) => names.has(word));
}

export function componentOf({ from, to, fork, recounted }: Comparison): string | undefined {
  for (const { trace, happenings } of fork === undefined ? [] : [from, to]) {
    const happening: VisibleEvent | undefined = happenings[fork as number];
    if (happening)
      return happening.kind === 'effects' ? trace.effects[happening.index]?.component : componentNear(trace, happening);
  }
  const warned = [to, from].find(({ ownWarnings }) => ownWarnings.length > 0);
  const warning = warned?.ownWarnings[0];
  if (recounted[0] !== undefined || !warned || !warning) return recounted[0];
  return componentIn(warning.text, [from.trace, to.trace]) ?? componentNear(warned.trace, warning);
}

/** Where nothing points to a component: the last one to update, or else the first to render, in the last move. */
export function lastAtWork(traces: readonly Trace[]): string | undefined {
  const trace = traces.findLast(({ renders }) => renders.length > 0);
  const last = trace?.renders.at(-1);
  return trace && last && componentNear(trace, { move: last.move, order: last.order + 1 });
}

/** For a change with no known cause. */
export function whereTheyPart(comparison: Comparison): string {
  const { from, to, aspects, fork } = comparison;
  if (aspects.length === 0) {
    const alike = from.trace.renders.length > 0 ? 'The two traces are alike as far as both go' : 'Nothing was rendered';
    return `${alike}, so the failure rests on something that no trace holds.`;
  }
  const difference = firstDifference(comparison);
  const places = [[from, difference.from] as const, [to, difference.to] as const].flatMap(([half, { move = -1 }]) => {
    const hasEnded = fork !== undefined && !half.happenings[fork];
    const label = hasEnded ? undefined : half.trace.moves[move]?.label;
    return label ? `move ${move + 1} (${label}) on React ${half.trace.target.name}` : [];
  });
  const shared = from.happenings.slice(0, fork).findLast(({ kind }) => kind === 'pages');
  const before = fork !== undefined && shared && pageAfter(from, shared.index);
  const since = before ? ` The last page that both show: ${where(before, pageAfter(from, shared.index - 1))}` : '';
  return `The traces part in their ${aspects[0]}${places.length > 0 ? `, at ${places.join(' and ')}` : ''}.${since}`;
}
