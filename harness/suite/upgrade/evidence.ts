import { clip } from '../../trace/excerpts';
import type { Effect, Target } from '../../trace/types';
import type { ComparedRun, Comparison } from './compare';

/** What is known of a test on one target. The two sides go by age, so a rule reads the same for a downgrade. */
export interface TestOnTarget {
  target: Target;
  failure?: string;
}

export type Traces = Omit<Comparison, 'from' | 'to'> & { older: ComparedRun; newer: ComparedRun };

export interface ChangedTest {
  older: TestOnTarget;
  newer: TestOnTarget;
  /** Absent if a side has no record. */
  traces?: Traces;
}

export interface CauseEvidence {
  /** What in the two traces shows the cause. */
  evidence: string;
  component?: string;
}

/** A rule answers only when its evidence is there: a pair of versions alone proves nothing. */
export interface Rule {
  cause: string;
  fix: string;
  /** It came after the first release, whose causes are part of the fingerprints in stored files. */
  isNewer?: true;
  find(facts: ChangedTest): CauseEvidence | undefined;
}

const MAX_QUOTE = 160;

/** Whether the step from the older target to the newer takes in that major. */
export function reaches({ older, newer }: ChangedTest, major: number): boolean {
  return older.target.major < major && newer.target.major >= major;
}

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

/** How many happenings come before an entry or a clue. Up to the fork, that is the same moment on both sides. */
export function positionOf({ happenings }: ComparedRun, { order }: { order: number }): number {
  let [low, high] = [0, happenings.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((happenings[middle]?.order ?? order) < order) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function effectAt({ happenings, trace }: ComparedRun, index: number | undefined): Effect | undefined {
  const happening = happenings[index ?? -1];
  return happening?.kind === 'effects' ? trace.effects[happening.index] : undefined;
}

/** The line of `text` that matches, in quotes. */
export function quote(text: string, pattern = /\S/): string {
  const line = (text.split('\n').find((each) => pattern.test(each)) ?? text).trim().replace(/^Warning: /, '');
  return `"${clip(line, MAX_QUOTE)}"`;
}
