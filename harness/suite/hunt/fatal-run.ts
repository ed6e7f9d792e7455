// An order in which the app freezes gives no result to judge, as its process has to be killed. What is known of it is
// what was noted before the run began.
import type { HuntOutcome } from '../../report/hunt-types';
import type { Fatality } from '../../runners/file-log';
import type { ReplySchedule, TestRunResult } from '../../scenario/existing-test/types';
import type { FatalRun } from './jobs';
import { formatHuntToken } from './token';

/** A run took its process down. */
export class ProcessLost extends Error {
  constructor(readonly fatality: Fatality) {
    super('on the loop it hangs, or ends its process');
  }
}

/** Follows the runs of one test, in order to describe the next one in case it never ends. */
export class RunTracker {
  count = 0;
  private hasPassed = false;
  private readonly idsByKey = new Map<string, string>();

  /** Returns undefined until a run has passed, since only then can the order be blamed for a freeze. */
  begin(schedule: ReplySchedule): Omit<FatalRun, 'fatality'> | undefined {
    this.count++;
    const slow = schedule.held.flatMap(([key]) => this.idsByKey.get(key) ?? []);
    return this.hasPassed ? { schedule, number: this.count, slow } : undefined;
  }

  end({ failure, replies }: TestRunResult): void {
    this.hasPassed ||= !failure;
    for (const { key, id } of replies) this.idsByKey.set(key, id);
  }
}

/** `replayed` is the schedule of the token, if one is being replayed. */
export function describeFatalRun(id: string, run: FatalRun, replayed?: ReplySchedule): HuntOutcome {
  const { schedule, number, slow, fatality } = run;
  const what = fatality === 'blocked' ? 'the app freezes' : 'the app ends its process, or runs out of memory,';
  const when =
    slow.length > 0 ? `${slow.join(' and ')} ${slow.length > 1 ? 'are' : 'is'} slow` : 'the user takes longer';
  return {
    verdict: 'race',
    runs: number,
    token: formatHuntToken({ test: id, schedule: replayed ?? schedule }),
    headline: `Race found in ${replayed ? 'the replay' : `run ${number}`}: ${what} when ${when}.`,
    message: 'The test passes in its own order. In this one its process was lost, so there is no timeline.',
    diagnosis: {
      kind: 'crash',
      sites: [],
      advice: 'Look for a loop that ends only if the replies come in their usual order.',
    },
  };
}
