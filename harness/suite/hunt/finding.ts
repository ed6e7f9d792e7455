import type { Witness } from '../../report/diagnosis/types';
import type { MockReply, ReplySchedule } from '../../scenario/existing-test/types';
import type { Base } from './run-cache';

/**
 * How a flaky test goes wrong: it looks or acts before a reply, it looks after one, it counts on the order of replies, or
 * it goes on from a wait before React has run the effects of the commit that the wait matched.
 */
export type FlakeKind = 'looks early' | 'acts early' | 'looks late' | 'counts on order' | 'misses effects';

export interface HuntFinding {
  /** Absent unless the fault is the test's. */
  flake?: FlakeKind;
  /** The schedule that leads to this finding when it is examined. The token holds it. */
  start: ReplySchedule;
  wrong: Base;
  /**
   * A run that differs only in when its replies come, and in which the test gets past the place where `wrong` fails.
   * A finding that goes one step further has none.
   */
  right?: Base;
  /** The replies that were slow, or quick. */
  replies: MockReply[];
}

/** A finding that happened again when it was replayed. */
export interface ConfirmedFinding extends HuntFinding {
  verdict: 'race' | 'flaky' | 'suspect';
  witness?: Witness;
}

/** The same for two findings with one verdict at one line of the app. */
export function keyOfFinding({ verdict, witness }: Pick<ConfirmedFinding, 'verdict' | 'witness'>): string {
  const [site] = witness?.sites ?? [];
  return site ? `${verdict} ${site.file}:${site.line}` : verdict;
}

/** One thing that a search could try next. */
export interface Attempt {
  /** It is made however little time is left, so that a busy machine gives the same verdicts. */
  isNeeded: boolean;
  make(): Promise<ConfirmedFinding | undefined>;
}
