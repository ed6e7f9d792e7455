import { describeEffect } from '../../report/page-timeline';
import type { Effect } from '../../trace/types';
import type { ComparedRun } from './compare';
import { componentNear } from './difference';
import { effectAt, on, positionOf, type Rule, since } from './evidence';
import { cluesOf } from './recording';
import { isStrict, pageAfter } from './visible-events';

const isPassiveCleanup = (effect?: Effect): effect is Effect =>
  effect?.kind === 'passive' && effect.phase === 'cleanup';

/** The first time, from the index `from` on, that the other run has the same effect. */
function counterpart(other: ComparedRun, effect: Effect, from: number): Effect | undefined {
  const key = describeEffect(effect);
  return effectAt(
    other,
    other.events.findIndex((each, index) => index >= from && each.key === key),
  );
}

function runsWithItsCommit({ trace }: ComparedRun, { move, order }: Effect): boolean {
  return trace.commits.findLast((commit) => commit.order < order)?.move === move;
}

const DOUBLE_EFFECTS = {
  cause: "StrictMode's double effects",
  fix: 'In development, StrictMode mounts, cleans up and mounts again. Give each effect a cleanup that undoes it.',
};

export const EFFECT_RULES: Rule[] = [
  {
    ...DOUBLE_EFFECTS,
    find: since('createRoot', ({ older, newer, differsAt = -1 }) => {
      const event = newer.events[differsAt];
      if (!event || event.kind === 'pages' || !isStrict(newer.trace)) return undefined;
      const { commits, renders } = newer.trace;
      const [commit, before] = commits.filter(({ order }) => order < event.order).reverse();
      const latest = renders.filter(({ order }) => order > (before?.order ?? -1) && order < event.order);
      const followsMount =
        latest.some(({ causes }) => causes.includes('mount')) &&
        latest.every(({ order }) => order < (commit?.order ?? 0));
      // Events are counted only up to the next render, because a test that fails stops early.
      const countIn = ({ events, trace }: ComparedRun): number => {
        const start = events[differsAt - 1]?.order ?? -1;
        const end = trace.renders.find(({ order }) => order > start)?.order ?? Infinity;
        return events.filter(({ key, order }) => key === event.key && order > start && order < end).length;
      };
      if (!followsMount || countIn(newer) <= countIn(older)) return undefined;
      return {
        evidence: `Under StrictMode, ${on(newer)} follows the mount with one more "${event.key}", with no render between.`,
        component: effectAt(newer, differsAt)?.component ?? componentNear(newer.trace, event),
      };
    }),
  },
  {
    cause: 'passive cleanups run before all effects',
    fix: "From React 17 every cleanup of a commit runs before any of its effects. Do not count on another component's effect in a cleanup.",
    find: since(17, ({ older, newer, differsAt }) => {
      const [first, cleanup] = [effectAt(older, differsAt), effectAt(newer, differsAt)];
      if (first?.kind !== 'passive' || first.phase !== 'run' || !isPassiveCleanup(cleanup)) return undefined;
      const evidence = `${on(newer)} runs the ${describeEffect(cleanup)} before the ${describeEffect(first)}; ${on(older)} after it.`;
      return { evidence, component: cleanup.component };
    }),
  },
  {
    cause: 'passive cleanup after unmount',
    fix: 'From React 17 the cleanup runs later, when refs are already empty. Copy the ref inside the effect, or use useLayoutEffect.',
    find: since(17, ({ older, newer, differsAt }) => {
      const cleanup = effectAt(older, differsAt);
      if (!isPassiveCleanup(cleanup)) return undefined;
      // A cleanup that comes before its commit has ended is one of a component that the commit removes.
      const commit = older.trace.commits.find(({ order }) => order > cleanup.order);
      const rendersFirst = older.trace.renders.some(
        ({ order }) => order > cleanup.order && order < (commit?.order ?? 0),
      );
      if (commit?.move !== cleanup.move || rendersFirst) return undefined;
      const evidence = `${on(older)} runs the ${describeEffect(cleanup)} during the commit that removes it; ${on(newer)} does not.`;
      return { evidence, component: cleanup.component };
    }),
  },
  {
    cause: 'effects flushed at the end of a discrete event',
    fix: 'From React 18 the effects of a click or key run before the event is over. A listener that one adds should ignore the event that opened it, or listen in the capture phase.',
    find: since('createRoot', ({ older, newer, differsAt = -1 }) => {
      const index = newer.events.findLastIndex((_, at) => at <= differsAt && effectAt(newer, at)?.kind === 'passive');
      const effect = effectAt(newer, index);
      const move = newer.trace.moves[effect?.move ?? -1];
      if (!effect || move?.actor !== 'user' || newer.events[differsAt]?.move !== effect.move) return undefined;
      const earlier = counterpart(older, effect, index);
      if (!runsWithItsCommit(newer, effect) || (earlier && runsWithItsCommit(older, earlier))) return undefined;
      // If the older React never ran the effect, it must at least have made the commit that the effect belongs to.
      if (!earlier && older.events[index]?.kind === 'pages') return undefined;
      const evidence = `${on(newer)} runs the ${describeEffect(effect)} within the ${move.label}; ${on(older)} in a later task.`;
      return { evidence, component: effect.component };
    }),
  },
];

/** This comes after the rules on rendering, because a render that happens at another time moves its effects too. */
export const PASSIVE_TIMING: Rule = {
  cause: 'passive effects flushed in another task',
  fix: 'React may run a passive effect with its commit or in a later task. Use useLayoutEffect for what must come first.',
  find({ traces, older, newer }) {
    if (traces?.differsAt === undefined || older.target.name === newer.target.name) return undefined;
    for (const [early, late] of [
      [traces.newer, traces.older],
      [traces.older, traces.newer],
    ] as [ComparedRun, ComparedRun][]) {
      const effect = effectAt(early, traces.differsAt);
      const other = effect && counterpart(late, effect, traces.differsAt);
      if (effect?.kind !== 'passive' || !other || !runsWithItsCommit(early, effect) || runsWithItsCommit(late, other))
        continue;
      const evidence = `${on(early)} runs the ${describeEffect(effect)} in the task of its commit; ${on(late)} in a later one.`;
      return { evidence, component: effect.component };
    }
    return undefined;
  },
};

/** React repeats the layout effects of a mount before it reports the commit, so they come before the first page. */
export const DOUBLE_LAYOUT_EFFECTS: Rule = {
  ...DOUBLE_EFFECTS,
  isNewer: true,
  find: since('createRoot', ({ older, newer, differsAt }) => {
    const effect = effectAt(newer, differsAt);
    if (effect?.kind !== 'layout' || !isStrict(newer.trace)) return undefined;
    const runs = ({ trace }: ComparedRun): number =>
      trace.effects.filter((each) => describeEffect(each) === describeEffect(effect)).length;
    const isMount = newer.trace.renders.every(
      ({ component, order, causes }) =>
        component !== effect.component ||
        order > effect.order ||
        causes.includes('mount') ||
        causes.includes('strict mode'),
    );
    if (!isMount || runs(newer) <= runs(older)) return undefined;
    const evidence = `Under StrictMode, ${on(newer)} follows the mount with one more ${describeEffect(effect)}.`;
    return { evidence, component: effect.component };
  }),
};

/** Siblings that are plain elements have no renders to compare, but a legacy root leaves them in the page, hidden. */
export const HIDDEN_SIBLINGS: Rule = {
  cause: 'Suspense siblings',
  fix: 'From React 18, nothing inside a boundary is mounted until all of it is ready. Wait for the content, or move the sibling out of the boundary.',
  isNewer: true,
  find: since('createRoot', ({ older, newer, differsAt = -1 }) => {
    const event = older.events[differsAt];
    const suspends = cluesOf(newer, 'commit').some((clue) => clue.suspended && positionOf(newer, clue) === differsAt);
    if (!suspends || event?.kind !== 'pages' || !pageAfter(older, event.index).includes('display: none'))
      return undefined;
    return {
      evidence: `Beside a fallback, ${on(older)} mounts the siblings and hides them; ${on(newer)} does not mount them.`,
    };
  }),
};
