import type { Aspect } from '../../report/upgrade-types';
import type { Message, Trace } from '../../trace/types';
import type { Recorded } from './recording';
import { happeningsOf, unlikeHooks, type VisibleEvent } from './visible-events';
import { gistOf, isByReact, isNoise, isRewording } from './wording';

/** React's own tasks take no virtual time, so a gap like this is a wait that one React makes and the other does not. */
const MIN_DELAY_MS = 100;

/** One target's half of a comparison. */
export interface ComparedRun extends Recorded {
  happenings: VisibleEvent[];
  renderCounts: Map<string, number>;
  /** The warnings that the other half lacks. */
  ownWarnings: Message[];
}

export interface Comparison {
  from: ComparedRun;
  to: ComparedRun;
  /** Every way in which they differ, the one to show first. */
  aspects: Aspect[];
  /** The index at which their happenings first differ, in kind or else in time. */
  fork?: number;
  /** The components whose render counts differ. */
  recounted: string[];
}

function renderCountsOf({ renders }: Trace): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { component } of renders) counts.set(component, (counts.get(component) ?? 0) + 1);
  return counts;
}

/** Each warning once, as every React has its own rule for how often to repeat one. */
function warningsOf({ warnings, target }: Trace): Map<string, Message> {
  const kept = warnings.filter(({ text }) => !isNoise(text, target));
  return new Map(kept.reverse().map((warning) => [gistOf(warning.text), warning]));
}

function ownWarnings(own: Map<string, Message>, other: Map<string, Message>): Message[] {
  const unmatched = [...other].filter(([gist]) => !own.has(gist));
  const isReworded = (gist: string, { text }: Message): boolean =>
    unmatched.some(([each, warning]) => (isByReact(text) || isByReact(warning.text)) && isRewording(gist, each));
  return [...own]
    .filter(([gist, warning]) => !other.has(gist) && !isReworded(gist, warning))
    .map(([, warning]) => warning)
    .sort((a, b) => a.order - b.order);
}

export const timeOf = ({ trace }: ComparedRun, { move }: VisibleEvent): number => trace.moves[move]?.atMs ?? 0;

function firstIndex(length: number, differs: (index: number) => boolean): number | undefined {
  for (let index = 0; index < length; index++) if (differs(index)) return index;
  return undefined;
}

function findFork(from: ComparedRun, to: ComparedRun): { fork?: number; aspects: Aspect[] } {
  const [a, b] = [from.happenings, to.happenings];
  const length = from.cut || to.cut ? Math.min(a.length, b.length) : Math.max(a.length, b.length);
  const fork = firstIndex(length, (index) => a[index]?.key !== b[index]?.key);
  if (fork !== undefined) {
    const keys = (list: VisibleEvent[], kind: string): string =>
      JSON.stringify(list.filter((each) => each.kind === kind).map(({ key }) => key));
    const kinds = new Set([a[fork], b[fork], ...a, ...b].flatMap((each) => each?.kind ?? []));
    const unlike = [...kinds].filter((kind) => keys(a, kind) !== keys(b, kind));
    return { fork, aspects: unlike.length > 0 ? unlike : ['order'] };
  }
  if (from.kind === 'test') return { aspects: [] };
  const gapAt = (index: number): number =>
    timeOf(from, a[index] as VisibleEvent) - timeOf(to, b[index] as VisibleEvent);
  const late = firstIndex(length, (index) => Math.abs(gapAt(index)) >= MIN_DELAY_MS);
  return { fork: late, aspects: late === undefined ? [] : ['timing'] };
}

/** What the native listeners outside the app heard of events that had been stopped. */
export function overheard({ clues }: Recorded): string[] {
  return clues.flatMap((clue) => (clue.kind === 'listener' && clue.afterStop ? [`${clue.event} on ${clue.on}`] : []));
}

function isOneSchedule(...parts: [Recorded, Recorded]): boolean {
  const [a = [], b = []] = parts.map(({ trace }) => trace.moves.filter(({ actor }) => actor !== 'react'));
  return a.every(({ label }, index) => label === (b[index]?.label ?? label));
}

export function compareParts(fromPart: Recorded, toPart: Recorded): Comparison {
  const ignored = unlikeHooks(fromPart.trace, toPart.trace);
  const [fromWarnings, toWarnings] = [warningsOf(fromPart.trace), warningsOf(toPart.trace)];
  const half = (part: Recorded, own: Map<string, Message>, other: Map<string, Message>): ComparedRun => ({
    ...part,
    happenings: happeningsOf(part, ignored),
    renderCounts: renderCountsOf(part.trace),
    ownWarnings: ownWarnings(own, other),
  });
  const [from, to] = [half(fromPart, fromWarnings, toWarnings), half(toPart, toWarnings, fromWarnings)];
  const { fork, aspects } = findFork(from, to);
  const whole = !from.cut && !to.cut;
  const recounted = [...new Set([...from.renderCounts.keys(), ...to.renderCounts.keys()])].filter(
    (component) => whole && from.renderCounts.get(component) !== to.renderCounts.get(component),
  );
  if (recounted.length > 0) aspects.push('renders');
  if (whole && from.ownWarnings.length + to.ownWarnings.length > 0) aspects.push('warnings');
  if (whole && overheard(from).join() !== overheard(to).join()) aspects.push('listeners');
  if (!from.search || !to.search) return { from, to, fork, recounted, aspects };
  // Each React offers other schedules, so of a search only the finding counts. Two schedules alike still hold evidence.
  const race: Aspect[] = from.search.ok === to.search.ok ? [] : ['race'];
  return { from, to, aspects: race, ...(isOneSchedule(from, to) ? { fork, recounted } : { recounted: [] }) };
}

/** React 15's test renderer tells nothing of its work. */
function isBlind({ trace }: Recorded): boolean {
  return trace.target.major === 15 && trace.commits.length === 0;
}

/** The first of a test's parts in which the two differ. */
export function firstDifferingPart(from: Recorded[], to: Recorded[]): Comparison | undefined {
  for (const [index, part] of from.entries()) {
    const other = to[index];
    if (!other || isBlind(part) || isBlind(other)) continue;
    const comparison = compareParts(part, other);
    if (comparison.aspects.length > 0) return comparison;
  }
  return undefined;
}
