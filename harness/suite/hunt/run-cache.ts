import type { ReplySchedule, TestRunResult } from '../../scenario/existing-test/types';

const MAX_KEPT = 60;

/** A schedule with its run. */
export interface Base {
  schedule: ReplySchedule;
  result: TestRunResult;
}

export interface RunFlags {
  /** The run confirms a finding, so the tests before it in its process must run as they do under the runner. */
  confirms?: boolean;
  /** It is the test's last run, so it must leave behind what a run under the plain runner would. */
  isLast?: boolean;
}

export type PlaySchedule = (schedule: ReplySchedule, flags: RunFlags) => Promise<TestRunResult>;

/** The test leaves something behind that changes its next run. */
export class Unrepeatable extends Error {
  override name = 'Unrepeatable';
}

export const keyOfSchedule = ({
  latency,
  held,
  pauses,
  lingers,
  hurries,
  further,
  restAt,
  dueMs,
}: ReplySchedule): string => JSON.stringify([latency, held, pauses, lingers, hurries, further, restAt, dueMs]);

/** The runs of one test. A schedule that was run lately is not run again, except by `replay`. */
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

  async run(schedule: ReplySchedule): Promise<Base> {
    return { schedule, result: await this.play(schedule) };
  }

  recall(schedule: ReplySchedule): TestRunResult | undefined {
    return this.kept.get(keyOfSchedule(schedule));
  }

  replay(schedule: ReplySchedule, flags: RunFlags): Promise<TestRunResult> {
    this.runs++;
    return this.playSchedule(schedule, flags);
  }
}
