import type { Render } from '../../trace/types';
import { type ComparedRun, timeOf } from './compare';
import {
  type CauseEvidence,
  type ChangedTest,
  gainsConcurrentRoot,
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

function oneByOne({ older, newer }: Traces, updates: Update[], update: Update): CauseEvidence {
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

function batchingAtFork(traces: Traces, fork: number): CauseEvidence | undefined {
  const { older, newer } = traces;
  const [before, after] = [updatesOf(older), updatesOf(newer)];
  const next = ({ happenings }: ComparedRun, updates: Update[]): Update | undefined =>
    updates.find(
      ({ render, order }) =>
        render.order > (happenings[fork - 1]?.order ?? -1) || order >= (happenings[fork]?.order ?? Infinity),
    );
  const [early, late] = [next(older, before), next(newer, after)];
  const atFork = older.happenings[fork];
  if (!early || !atFork || early.render.move > atFork.move || !isOutsideReact(older, early)) return undefined;
  const comesLater = late
    ? positionOf(newer, late.render) > positionOf(older, early.render)
    : newer.clues.some(({ kind }) => kind === 'waiting') || (newer.kind !== 'test' && newer.happenings.length > fork);
  const inMove = (updates: Update[], { render }: Update): number =>
    updates.filter((each) => each.render.move === render.move).length;
  const skipped = older.happenings.slice(fork + 1).some(({ key }) => key === newer.happenings[fork]?.key);
  const isMerged =
    late &&
    newer.happenings[fork]?.kind !== 'errors' &&
    (inMove(before, early) > inMove(after, late) ||
      (atFork.kind === 'pages' && skipped && before.length > after.length));
  return comesLater || isMerged ? oneByOne(traces, before, early) : undefined;
}

/** The same things happen in the same order, but in fewer commits, or too late for the test. */
function batchingWithoutFork(traces: Traces, failed: boolean): CauseEvidence | undefined {
  const { older, newer, recounted } = traces;
  const [before, after] = [updatesOf(older), updatesOf(newer)];
  const [last, lastAfter] = [before.at(-1), after.at(-1)];
  const isLate = newer.clues.some(({ kind }) => kind === 'waiting') || (lastAfter && !isOutsideReact(newer, lastAfter));
  if (failed && last && isOutsideReact(older, last) && isLate) return oneByOne(traces, before, last);
  const own = before.filter((update) => isOutsideReact(older, update) && recounted.includes(update.render.component));
  const committed = (updates: Update[]): number => updates.filter(({ render }) => render.committed).length;
  const second = own.find(({ render }, index) => render.move === own[index - 1]?.render.move);
  const update = second ?? (committed(before) > committed(after) && !failed ? own[0] : undefined);
  return update && before.length > after.length ? oneByOne(traces, before, update) : undefined;
}

/** In the schedule that fails, something comes between a move and its render, where the older React leaves no gap. */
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
function suspendsNear({ older, newer, fork }: Traces): boolean {
  return [older, newer].some((half) =>
    half.clues.some((clue) => {
      if (clue.kind !== 'commit' || !clue.suspended) return false;
      const position = positionOf(half, clue);
      const between = half.happenings.slice(Math.min(position + 1, fork ?? 0), Math.max(position, fork ?? 0));
      return fork === undefined || between.every(({ kind }) => kind !== 'pages');
    }),
  );
}

/** The first component whose count of renders of one sort differs, while that of all others is equal. */
function recountedBy(
  { traces }: ChangedTest,
  holds: (render: Render) => boolean,
  sort: string,
): CauseEvidence | undefined {
  if (!traces) return undefined;
  const { older, newer, recounted } = traces;
  const others = (render: Render): boolean => !holds(render);
  const [component] = recounted;
  if (!component || recounted.some((name) => count(older, name, others) !== count(newer, name, others)))
    return undefined;
  const counts = [older, newer].map((half) => `${count(half, component, holds)} on ${on(half)}`);
  return { evidence: `Renders of ${component} that ${sort}: ${counts.join(', ')}.`, component };
}

export const RENDER_RULES: Rule[] = [
  {
    cause: "Suspense's 300 ms throttle",
    fix: 'React 19 keeps a fallback up for at least 300 ms. Start the update in a transition, or wait for the content.',
    find: since(19, (traces) => {
      if (!suspendsNear(traces)) return undefined;
      const [early, late] = [traces.older, traces.newer].map((half) => half.happenings[traces.fork ?? -1]);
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
      const places = (half: ComparedRun): string[] =>
        discarded(half).map((render) => `${render.component} ${positionOf(half, render)}`);
      if (places(traces.older).join() === places(traces.newer).join()) return undefined;
      const names = (half: ComparedRun): string =>
        `${
          discarded(half)
            .map(({ component }) => component)
            .slice(0, 6)
            .join(', ') || 'none'
        } on ${on(half)}`;
      return { evidence: `Renders thrown away around a fallback: ${names(traces.older)}; ${names(traces.newer)}.` };
    },
  },
  {
    cause: 'automatic batching',
    fix: 'From React 18, updates in timers, promises and native listeners render later and together. Do not read state or the page straight after setting it; flushSync restores the old order.',
    find: since('createRoot', (traces, facts) => {
      const inRace = traces.newer.search?.ok === false && batchingInRace(traces);
      if (inRace) return inRace;
      return traces.fork === undefined
        ? batchingWithoutFork(traces, Boolean(facts.newer.failure))
        : batchingAtFork(traces, traces.fork);
    }),
  },
  {
    cause: "StrictMode's double renders",
    fix: 'Each React repeats other calls in development, and mutes other logs. Keep renders free of side effects.',
    find(facts) {
      const { traces } = facts;
      if (!traces || !isStrict(traces.newer.trace) || facts.older.target.name === facts.newer.target.name)
        return undefined;
      if (traces.fork === undefined) return recountedBy(facts, isDouble, 'StrictMode repeats');
      for (const half of [traces.newer, traces.older]) {
        const happening = half.happenings[traces.fork];
        const render =
          happening?.kind === 'logs' && half.trace.renders.find(({ order }) => order === happening.order - 1);
        if (render && isDouble(render)) {
          return {
            evidence: `Only ${on(half)} logs from the repeated render of ${render.component}.`,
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
      facts.traces?.fork === undefined && facts.older.target.name !== facts.newer.target.name
        ? recountedBy(
            facts,
            (render) => !render.committed && (render.causes.includes('state') || isDouble(render)),
            'change nothing',
          )
        : undefined,
  },
];
