import type { Aspect } from '../../report/upgrade-types';
import type { Message, Trace } from '../../trace/types';
import type { Recorded } from './recording';
import { shimmedHooks, type VisibleEvent, visibleEventsOf } from './visible-events';
import { gistOf, isByReact, isNoise, isRewording } from './wording';

/** React's tasks take no virtual time, so a delay of this length is a wait that only one of the two Reacts makes. */
const MIN_DELAY_MS = 100;

/** What a test did on one of the two targets. */
export interface ComparedRun extends Recorded {
  events: VisibleEvent[];
  renderCounts: Map<string, number>;
  /** The warnings that only this target gives. */
  ownWarnings: Message[];
}

export interface Comparison {
  from: ComparedRun;
  to: ComparedRun;
  /** Every aspect in which the two runs differ. The report shows the first. */
  aspects: Aspect[];
  /**
   * The index of the first visible event that differs between the runs or, if none does, that comes much later in one.
   */
  differsAt?: number;
  /** The components whose render counts differ. */
  otherRenderCounts: string[];
}

function renderCountsOf({ renders }: Trace): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { component } of renders) counts.set(component, (counts.get(component) ?? 0) + 1);
  return counts;
}

/** Keeps one of each warning, because every React has its own rule for how often it repeats a warning. */
function warningsOf({ warnings, target }: Trace): Map<string, Message> {
  const kept = warnings.filter(({ text }) => !isNoise(text, target));
  return new Map(kept.reverse().map((warning) => [gistOf(warning.text), warning]));
}

function ownWarnings(own: Map<string, Message>, other: Map<string, Message>): Message[] {
  const unmatched = [...other].filter(([key]) => !own.has(key));
  const isReworded = (key: string, { text }: Message): boolean =>
    unmatched.some(([each, warning]) => (isByReact(text) || isByReact(warning.text)) && isRewording(key, each));
  return [...own]
    .filter(([key, warning]) => !other.has(key) && !isReworded(key, warning))
    .map(([, warning]) => warning)
    .sort((a, b) => a.order - b.order);
}

export const timeOf = ({ trace }: ComparedRun, { move }: VisibleEvent): number => trace.moves[move]?.atMs ?? 0;

function firstIndex(length: number, differs: (index: number) => boolean): number | undefined {
  for (let index = 0; index < length; index++) if (differs(index)) return index;
  return undefined;
}

function findFirstDifference(from: ComparedRun, to: ComparedRun): { differsAt?: number; aspects: Aspect[] } {
  const [a, b] = [from.events, to.events];
  const length = from.cut || to.cut ? Math.min(a.length, b.length) : Math.max(a.length, b.length);
  const differsAt = firstIndex(length, (index) => a[index]?.key !== b[index]?.key);
  if (differsAt !== undefined) {
    const keys = (list: VisibleEvent[], kind: string): string =>
      JSON.stringify(list.filter((each) => each.kind === kind).map(({ key }) => key));
    const kinds = new Set([a[differsAt], b[differsAt], ...a, ...b].flatMap((each) => each?.kind ?? []));
    const unlike = [...kinds].filter((kind) => keys(a, kind) !== keys(b, kind));
    return { differsAt, aspects: unlike.length > 0 ? unlike : ['order'] };
  }
  if (from.kind === 'test') return { aspects: [] };
  const gapAt = (index: number): number =>
    timeOf(from, a[index] as VisibleEvent) - timeOf(to, b[index] as VisibleEvent);
  const late = firstIndex(length, (index) => Math.abs(gapAt(index)) >= MIN_DELAY_MS);
  return { differsAt: late, aspects: late === undefined ? [] : ['timing'] };
}

/** The events that a native listener on the window, the document or `<body>` received after `stopPropagation()`. */
export function heardAfterStop({ clues }: Recorded): string[] {
  return clues.flatMap((clue) => (clue.kind === 'listener' && clue.afterStop ? [`${clue.event} on ${clue.on}`] : []));
}

function isOneSchedule(...parts: [Recorded, Recorded]): boolean {
  const [a = [], b = []] = parts.map(({ trace }) => trace.moves.filter(({ actor }) => actor !== 'react'));
  return a.every(({ label }, index) => label === (b[index]?.label ?? label));
}

export function compareParts(fromPart: Recorded, toPart: Recorded): Comparison {
  const ignored = shimmedHooks(fromPart.trace, toPart.trace);
  const [fromWarnings, toWarnings] = [warningsOf(fromPart.trace), warningsOf(toPart.trace)];
  const run = (part: Recorded, own: Map<string, Message>, other: Map<string, Message>): ComparedRun => ({
    ...part,
    events: visibleEventsOf(part, ignored),
    renderCounts: renderCountsOf(part.trace),
    ownWarnings: ownWarnings(own, other),
  });
  const [from, to] = [run(fromPart, fromWarnings, toWarnings), run(toPart, toWarnings, fromWarnings)];
  const { differsAt, aspects } = findFirstDifference(from, to);
  const whole = !from.cut && !to.cut;
  const otherRenderCounts = [...new Set([...from.renderCounts.keys(), ...to.renderCounts.keys()])].filter(
    (component) => whole && from.renderCounts.get(component) !== to.renderCounts.get(component),
  );
  if (otherRenderCounts.length > 0) aspects.push('renders');
  if (whole && from.ownWarnings.length + to.ownWarnings.length > 0) aspects.push('warnings');
  if (whole && heardAfterStop(from).join() !== heardAfterStop(to).join()) aspects.push('listeners');
  if (!from.search || !to.search) return { from, to, differsAt, otherRenderCounts, aspects };
  // Each React offers different schedules, so two searches are compared only by whether they found a race. If both
  // ended on the same schedule, the traces can still show the cause.
  const race: Aspect[] = from.search.ok === to.search.ok ? [] : ['race'];
  return {
    from,
    to,
    aspects: race,
    ...(isOneSchedule(from, to) ? { differsAt, otherRenderCounts } : { otherRenderCounts: [] }),
  };
}

/** React 15's test renderer reports no renders or commits, so there is nothing to compare. */
function isUnrecorded({ trace }: Recorded): boolean {
  return trace.target.major === 15 && trace.commits.length === 0;
}

/** Compares the parts of a test in order, and returns the first comparison that shows a difference. */
export function firstDifferingPart(from: Recorded[], to: Recorded[]): Comparison | undefined {
  for (const [index, part] of from.entries()) {
    const other = to[index];
    if (!other || isUnrecorded(part) || isUnrecorded(other)) continue;
    const comparison = compareParts(part, other);
    if (comparison.aspects.length > 0) return comparison;
  }
  return undefined;
}
