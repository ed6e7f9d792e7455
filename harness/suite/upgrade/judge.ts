import { createHash } from 'node:crypto';
import type { Difference, TestReport, Verdict } from '../../report/upgrade-types';
import type { Target } from '../../trace/types';
import { explainChange } from './causes';
import { type ComparedRun, type Comparison, compareParts, firstDifferingPart } from './compare';
import { componentIn, componentOf, firstDifference, lastActiveComponent } from './difference';
import { quote } from './evidence';
import type { PlayedTest } from './played';
import { gistOf } from './wording';

const MAX_FAILURE = 4000;

export type UpgradeOutcome = Omit<TestReport, 'name' | 'file' | 'project' | 'accepted'>;

export interface FromAndTo<T> {
  from: T;
  to: T;
}

function verdictOf(from: PlayedTest, to: PlayedTest, differs: boolean): Verdict {
  if (from.status === 'failed') return to.status === 'failed' ? 'failing' : 'fixed';
  if (to.status === 'failed') return 'broken';
  return differs ? 'changed' : 'same';
}

/** The difference between two tests whose records are alike, and which differ only in how they ended. */
function outcomes(from: PlayedTest, to: PlayedTest): Difference {
  const runs = ({ parts }: PlayedTest): string => (from.status === to.status ? `, with ${parts.length - 1} runs` : '');
  const text = (test: PlayedTest): string =>
    test.failure ? `fails: ${quote(test.failure, /^(?!\s*●)\s*\S/)}` : `passes${runs(test)}`;
  return { aspects: ['outcome'], from: { text: text(from) }, to: { text: text(to) } };
}

/**
 * The fingerprint of a `changed` test covers everything that was compared. A failing test may stop at a different point
 * each time, so its fingerprint covers only the cause.
 */
function fingerprintOf(verdict: Verdict, cause: string, comparison: Comparison | undefined): string {
  const summary = ({ events, renderCounts, ownWarnings, search }: ComparedRun): unknown =>
    search
      ? search.ok
      : [events.map(({ key }) => key), [...renderCounts].sort(), ownWarnings.map(({ text }) => gistOf(text))];
  const details = verdict === 'changed' && comparison ? [summary(comparison.from), summary(comparison.to)] : cause;
  return createHash('sha256')
    .update(JSON.stringify([verdict, details]))
    .digest('hex')
    .slice(0, 12);
}

/** Two records that compare as equal may still hold clues to why one test fails, so the rules get the last pair. */
function lastParts(from: PlayedTest, to: PlayedTest): Comparison | undefined {
  const last = Math.min(from.parts.length, to.parts.length) - 1;
  const [a, b] = [from.parts[last], to.parts[last]];
  return a && b && compareParts(a, b);
}

function failureOf({ failure }: PlayedTest): string | undefined {
  return failure
    ?.replace(/\n\s+at .*(node_modules|node:|<anonymous>\)).*/g, '')
    .trim()
    .slice(0, MAX_FAILURE);
}

export function judgeUpgrade({ from, to }: FromAndTo<PlayedTest>, targets: FromAndTo<Target>): UpgradeOutcome {
  const comparison = firstDifferingPart(from.parts, to.parts);
  const verdict = verdictOf(from, to, comparison !== undefined || from.parts.length !== to.parts.length);
  const rendersOf = ({ parts }: PlayedTest): number => parts.reduce((sum, { trace }) => sum + trace.renders.length, 0);
  const basics: UpgradeOutcome = {
    line: from.line ?? to.line,
    verdict,
    renders: { from: rendersOf(from), to: rendersOf(to) },
    ...([...from.parts, ...to.parts].some(({ cut }) => cut) && { partial: true }),
    ...((from.failure ?? to.failure) !== undefined && { failure: { from: failureOf(from), to: failureOf(to) } }),
  };
  if (verdict === 'same' || verdict === 'failing') return basics;
  const onTarget = (target: Target, { failure }: PlayedTest) => ({ target, failure });
  const { firstCause, ...explanation } = explainChange(
    onTarget(targets.from, from),
    onTarget(targets.to, to),
    comparison ?? lastParts(from, to),
  );
  const traces = {
    from: (comparison?.from ?? from.parts.at(-1))?.trace,
    to: (comparison?.to ?? to.parts.at(-1))?.trace,
  };
  const known = [traces.from, traces.to].filter((trace) => trace !== undefined);
  const component =
    explanation.component ??
    (comparison && componentOf(comparison)) ??
    componentIn(from.failure ?? to.failure ?? '', known) ??
    lastActiveComponent(known);
  return {
    ...basics,
    ...explanation,
    component,
    difference: comparison ? firstDifference(comparison) : outcomes(from, to),
    fingerprint: fingerprintOf(verdict, firstCause, comparison),
    traces,
  };
}

/**
 * How two runs of a test on the same target differ, if they do. `alone` says that the rerun left out the other tests.
 * It may then have more warnings, because React gives some only once in a file.
 */
export function selfDifference(first: PlayedTest, again: PlayedTest, alone: boolean): Difference | undefined {
  if (first.status !== again.status) return outcomes(first, again);
  // Where a test fails on a timeout, its record ends anywhere.
  if (first.status === 'failed') return undefined;
  const comparison = firstDifferingPart(first.parts, again.parts);
  const onlyWarnsMore = comparison?.aspects.join() === 'warnings' && comparison.from.ownWarnings.length === 0;
  if (comparison && !(alone && onlyWarnsMore)) return firstDifference(comparison);
  return first.parts.length === again.parts.length ? undefined : outcomes(first, again);
}
