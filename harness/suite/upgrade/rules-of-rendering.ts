import type { Render } from '../../trace/types';
import { type ComparedRun, timeOf } from './compare';
import {
  type CauseEvidence,
  type ChangedTest,
  gainsConcurrentRoot,
  isOneTarget,
  on,
  positionOf,
  type Rule,
  reaches,
  since,
  type Traces,
} from './evidence';
import { isStrict } from './visible-events';

/** A commit that a component's own update led to. */
interface Update {
  render: Render;
  /** The `order` of the commit. */
  order: number;
}

function updatesOf({ trace: { renders, commits } }: ComparedRun): Update[] {
  let next = 0;
  return commits.flatMap(({ order }) => {
    let first: Render | undefined;
    for (let render = renders[next]; render && render.order < order; render = renders[++next]) {
      if (render.causes.includes('state')) first ??= render;
    }
    return first ? [{ render: first, order }] : [];
  });
}

const count = ({ trace }: ComparedRun, component: string, holds: (render: Render) => boolean): number =>
  trace.renders.filter((render) => render.component === component && holds(render)).length;

const isDouble = ({ causes }: Render): boolean => causes.includes('strict mode');
const isOutsideReact = ({ trace }: ComparedRun, { render }: Update): boolean =>
  trace.moves[render.move]?.actor !== 'react';
const during = ({ trace }: ComparedRun, { render }: Update): string => `(${trace.moves[render.move]?.label})`;

function unbatchedEvidence({ older, newer }: Traces, updates: Update[], update: Update): CauseEvidence {
  const commits = updates.filter(({ render }) => render.move === update.render.move).length;
  const does =
    commits > 1
      ? `makes ${commits} commits in one move ${during(older, update)}`
      : `commits at once ${during(older, update)}`;
  return {
    evidence: `${on(older)} ${does}; ${on(newer)} waits, and renders the updates together.`,
    component: update.render.component,
  };
}

function batchingAtDifference(traces: Traces, differsAt: number): CauseEvidence | undefined {
  const { older, newer } = traces;
  const [before, after] = [updatesOf(older), updatesOf(newer)];
  const next = ({ events }: ComparedRun, updates: Update[]): Update | undefined =>
    updates.find(
      ({ render, order }) =>
        render.order > (events[differsAt - 1]?.order ?? -1) || order >= (events[differsAt]?.order ?? Infinity),
    );
  const [early, late] = [next(older, before), next(newer, after)];
  const firstDiffering = older.events[differsAt];
  if (!early || !firstDiffering || early.render.move > firstDiffering.move || !isOutsideReact(older, early))
    return undefined;
  const comesLater = late
    ? positionOf(newer, late.render) > positionOf(older, early.render)
    : newer.clues.some(({ kind }) => kind === 'waiting') || (newer.kind !== 'test' && newer.events.length > differsAt);
  const inMove = (updates: Update[], { render }: Update): number =>
    updates.filter((each) => each.render.move === render.move).length;
  const skipped = older.events.slice(differsAt + 1).some(({ key }) => key === newer.events[differsAt]?.key);
  const isMerged =
    late &&
    newer.events[differsAt]?.kind !== 'errors' &&
    (inMove(before, early) > inMove(after, late) ||
      (firstDiffering.kind === 'pages' && skipped && before.length > after.length));
  return comesLater || isMerged ? unbatchedEvidence(traces, before, early) : undefined;
}

/**
 * Finds batching where the visible events are the same, but the newer React takes fewer commits or renders too late for
 * the test.
 */
function batchingWithSameEvents(traces: Traces, failed: boolean): CauseEvidence | undefined {
  const { older, newer, otherRenderCounts } = traces;
  const [before, after] = [updatesOf(older), updatesOf(newer)];
  const [last, lastAfter] = [before.at(-1), after.at(-1)];
  const isLate = newer.clues.some(({ kind }) => kind === 'waiting') || (lastAfter && !isOutsideReact(newer, lastAfter));
  if (failed && last && isOutsideReact(older, last) && isLate) return unbatchedEvidence(traces, before, last);
  const own = before.filter(
    (update) => isOutsideReact(older, update) && otherRenderCounts.includes(update.render.component),
  );
  const committed = (updates: Update[]): number => updates.filter(({ render }) => render.committed).length;
  const second = own.find(({ render }, index) => render.move === own[index - 1]?.render.move);
  const update = second ?? (committed(before) > committed(after) && !failed ? own[0] : undefined);
  return update && before.length > after.length ? unbatchedEvidence(traces, before, update) : undefined;
}

/**
 * Finds batching in a race: on the newer React another move comes between an update and its render, while the older
 * React renders at once.
 */
function batchingInRace({ older, newer }: Traces): CauseEvidence | undefined {
  const { moves, commits } = newer.trace;
  for (const update of updatesOf(older).filter((each) => isOutsideReact(older, each))) {
    const label = older.trace.moves[update.render.move]?.label;
    const move = moves.findIndex((each) => each.label === label);
    const next = moves.findIndex(({ actor }, index) => index > move && actor !== 'react');
    if (move < 0 || next < 0 || commits.some((commit) => commit.move >= move && commit.move < next)) continue;
    const evidence = `${on(older)} commits at once (${label}); on ${on(newer)}, ${moves[next]?.label} can come before the render.`;
    return { evidence, component: update.render.component };
  }
  return undefined;
}

/** Whether a fallback shows at the first difference, or in the commit just before or after it. */
function suspendsNear({ older, newer, differsAt }: Traces): boolean {
  return [older, newer].some((run) =>
    run.clues.some((clue) => {
      if (clue.kind !== 'commit' || !clue.suspended) return false;
      const position = positionOf(run, clue);
      const between = run.events.slice(Math.min(position + 1, differsAt ?? 0), Math.max(position, differsAt ?? 0));
      return differsAt === undefined || between.every(({ kind }) => kind !== 'pages');
    }),
  );
}

/**
 * Finds a component whose render counts differ only in the renders for which `holds` is true. `sort` describes those
 * renders.
 */
function differsOnlyInRenders(
  { traces }: ChangedTest,
  holds: (render: Render) => boolean,
  sort: string,
): CauseEvidence | undefined {
  if (!traces) return undefined;
  const { older, newer, otherRenderCounts } = traces;
  const others = (render: Render): boolean => !holds(render);
  const [component] = otherRenderCounts;
  if (!component || otherRenderCounts.some((name) => count(older, name, others) !== count(newer, name, others)))
    return undefined;
  const counts = [older, newer].map((run) => `${count(run, component, holds)} on ${on(run)}`);
  return { evidence: `Renders of ${component} that ${sort}: ${counts.join(', ')}.`, component };
}

export const RENDER_RULES: Rule[] = [
  {
    cause: "Suspense's 300 ms throttle",
    fix: 'React 19 keeps a fallback up for at least 300 ms. Start the update in a transition, or wait for the content.',
    find: since(19, (traces) => {
      if (!suspendsNear(traces)) return undefined;
      const [early, late] = [traces.older, traces.newer].map((run) => run.events[traces.differsAt ?? -1]);
      const delayMs =
        early && late && early.key === late.key ? timeOf(traces.newer, late) - timeOf(traces.older, early) : 0;
      if (delayMs > 0)
        return { evidence: `After a fallback, ${on(traces.newer)} shows the content ${delayMs} ms later.` };
      // The content has been rendered, and its commit is still held back when the test gives up.
      const last = traces.newer.trace.renders.at(-1);
      const isHeld = early && !late && last && last.order > (traces.newer.trace.commits.at(-1)?.order ?? 0);
      return isHeld
        ? {
            evidence: `After a fallback, ${on(traces.newer)} renders the content and does not show it yet.`,
            component: last.component,
          }
        : undefined;
    }),
  },
  {
    cause: 'Suspense siblings',
    fix: 'Each React treats the siblings of a suspended component differently: 19 shows the fallback before it renders them. Start requests before rendering.',
    find(facts) {
      const { traces } = facts;
      if (!traces || !(reaches(facts, 19) || gainsConcurrentRoot(facts)) || !suspendsNear(traces)) return undefined;
      const discarded = ({ trace }: ComparedRun): Render[] =>
        trace.renders.filter((render) => !render.committed && !isDouble(render));
      const places = (run: ComparedRun): string[] =>
        discarded(run).map((render) => `${render.component} ${positionOf(run, render)}`);
      if (places(traces.older).join() === places(traces.newer).join()) return undefined;
      const names = (run: ComparedRun): string =>
        `${
          discarded(run)
            .map(({ component }) => component)
            .slice(0, 6)
            .join(', ') || 'none'
        } on ${on(run)}`;
      return { evidence: `Renders thrown away around a fallback: ${names(traces.older)}; ${names(traces.newer)}.` };
    },
  },
  {
    cause: 'automatic batching',
    fix: 'From React 18, updates in timers, promises and native listeners render later and together. Do not read state or the page straight after setting it; flushSync restores the old order.',
    find: since('createRoot', (traces, facts) => {
      const inRace = traces.newer.search?.ok === false && batchingInRace(traces);
      if (inRace) return inRace;
      return traces.differsAt === undefined
        ? batchingWithSameEvents(traces, Boolean(facts.newer.failure))
        : batchingAtDifference(traces, traces.differsAt);
    }),
  },
  {
    cause: "StrictMode's double renders",
    fix: 'Each React repeats other calls in development, and mutes other logs. Keep renders free of side effects.',
    find(facts) {
      const { traces } = facts;
      if (!traces || !isStrict(traces.newer.trace) || isOneTarget(facts)) return undefined;
      if (traces.differsAt === undefined) return differsOnlyInRenders(facts, isDouble, 'StrictMode repeats');
      for (const run of [traces.newer, traces.older]) {
        const event = run.events[traces.differsAt];
        const render = event?.kind === 'logs' && run.trace.renders.find(({ order }) => order === event.order - 1);
        if (render && isDouble(render)) {
          return {
            evidence: `Only ${on(run)} logs from the repeated render of ${render.component}.`,
            component: render.component,
          };
        }
      }
      return undefined;
    },
  },
  {
    cause: 'renders that bail out',
    fix: 'React may call a component once more before it finds that the state is unchanged. That is harmless if rendering is pure.',
    find: (facts) =>
      facts.traces?.differsAt === undefined && !isOneTarget(facts)
        ? differsOnlyInRenders(
            facts,
            (render) => !render.committed && (render.causes.includes('state') || isDouble(render)),
            'change nothing',
          )
        : undefined,
  },
];
