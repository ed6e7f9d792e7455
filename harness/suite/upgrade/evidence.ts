import { clip } from '../../trace/excerpts';
import type { Effect, Target } from '../../trace/types';
import type { ComparedRun, Comparison } from './compare';
import { componentIn } from './difference';

/**
 * What is known of a test on one target. Rules get the two as `older` and `newer`, so they also explain a downgrade.
 */
export interface TestOnTarget {
  target: Target;
  failure?: string;
}

export type Traces = Omit<Comparison, 'from' | 'to'> & { older: ComparedRun; newer: ComparedRun };

export interface ChangedTest {
  older: TestOnTarget;
  newer: TestOnTarget;
  /** This is absent if the test was not recorded on one of the targets. */
  traces?: Traces;
}

export interface CauseEvidence {
  /** A sentence that says what in the two traces shows the cause. */
  evidence: string;
  component?: string;
}

/** A rule names its cause only if the test shows evidence of it. The pair of versions alone proves nothing. */
export interface Rule {
  cause: string;
  fix: string;
  /**
   * The rule was added after the first release. It stays out of fingerprints, so that users' accepted changes still
   * match.
   */
  isNewer?: true;
  find(facts: ChangedTest): CauseEvidence | undefined;
}

const MAX_QUOTE = 160;

/** Whether the upgrade crosses into that major version: 16 to 18 reaches both 17 and 18. */
export function reaches({ older, newer }: ChangedTest, major: number): boolean {
  return older.target.major < major && newer.target.major >= major;
}

/** Rules are asked only about a test that fails on at most one of the targets. */
export const failureIn = ({ older, newer }: ChangedTest): string | undefined => newer.failure ?? older.failure;

export const isOneTarget = ({ older, newer }: ChangedTest): boolean => older.target.name === newer.target.name;

export function gainsConcurrentRoot({ older, newer }: ChangedTest): boolean {
  return !older.target.concurrent && newer.target.concurrent;
}

/** Makes a rule's `find` for a change that came with a major version or with `createRoot`, and that needs both traces. */
export function since(
  step: number | 'createRoot',
  find: (traces: Traces, facts: ChangedTest) => CauseEvidence | undefined,
): Rule['find'] {
  return (facts) => {
    const crossesStep = step === 'createRoot' ? gainsConcurrentRoot(facts) : reaches(facts, step);
    return crossesStep && facts.traces ? find(facts.traces, facts) : undefined;
  };
}

export const on = ({ trace }: ComparedRun): string => `React ${trace.target.name}`;

/**
 * How many visible events come before an entry or a clue. Until the runs first differ, an equal count means the same
 * moment in both.
 */
export function positionOf({ events }: ComparedRun, { order }: { order: number }): number {
  let [low, high] = [0, events.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((events[middle]?.order ?? order) < order) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function effectAt({ events, trace }: ComparedRun, index: number | undefined): Effect | undefined {
  const event = events[index ?? -1];
  return event?.kind === 'effects' ? trace.effects[event.index] : undefined;
}

/** The line of `text` that matches, in quotes. */
export function quote(text: string, pattern = /\S/): string {
  const line = (text.split('\n').find((each) => pattern.test(each)) ?? text).trim().replace(/^Warning: /, '');
  return `"${clip(line, MAX_QUOTE)}"`;
}

/** Finds a warning that only one target gives, in a test that differs in nothing but its warnings. */
export function onlyWarning({ traces }: ChangedTest, matches: (text: string) => boolean): CauseEvidence | undefined {
  if (traces?.aspects.join() !== 'warnings') return undefined;
  for (const run of [traces.newer, traces.older]) {
    const text = run.ownWarnings.find((warning) => matches(warning.text))?.text;
    if (text) return { evidence: `Only ${on(run)} warns: ${quote(text)}`, component: componentIn(text, [run.trace]) };
  }
  return undefined;
}
