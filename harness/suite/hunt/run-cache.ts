import type { ReplySchedule, TestRunResult } from '../../scenario/existing-test/types';

const MAX_KEPT = 60;

export interface RunFlags {
  /** It confirms a finding, so no other test's odd order may come before it. */
  confirms?: boolean;
  /** It is the last, and has to leave things as the runner's own would. */
  isLast?: boolean;
}

export type PlaySchedule = (schedule: ReplySchedule, flags: RunFlags) => Promise<TestRunResult>;

/** The test leaves something behind that changes its next play. */
export class Unrepeatable extends Error {
  override name = 'Unrepeatable';
}

export const keyOfSchedule = ({ latency, held, pauses, lingers, restAt, dueMs }: ReplySchedule): string =>
  JSON.stringify([latency, held, pauses, lingers, restAt, dueMs]);

/** The plays of one test. An order that was played lately is not played again, except to confirm it. */
export class RunCache {
  runs = 0;
  private readonly kept = new Map<string, TestRunResult>();

  constructor(private readonly playSchedule: PlaySchedule) {}

  async play(schedule: ReplySchedule): Promise<TestRunResult> {
    const key = keyOfSchedule(schedule);
    const result = this.kept.get(key) ?? (await this.replay(schedule, {}));
    this.kept.delete(key);
    this.kept.set(key, result);
    if (this.kept.size > MAX_KEPT) this.kept.delete(this.kept.keys().next().value as string);
    return result;
  }

  recall(schedule: ReplySchedule): TestRunResult | undefined {
    return this.kept.get(keyOfSchedule(schedule));
  }

  replay(schedule: ReplySchedule, flags: RunFlags): Promise<TestRunResult> {
    this.runs++;
    return this.playSchedule(schedule, flags);
  }
}
