import { LATENCIES, type ReplySchedule, type TestRunResult } from '../scenario/existing-test/types';

export interface ScheduledRun<Played extends TestRunResult> {
  schedule: ReplySchedule;
  result: Played;
}

/**
 * Under its runner, real time decides when MSW answers a test and which short timers fire. This finds the schedule
 * that stands for that: the first latency at which the test passes or, if it passes at none, the first latency.
 */
export async function findOwnSchedule<Played extends TestRunResult>(
  play: (schedule: ReplySchedule) => Promise<Played>,
  seed: number,
): Promise<ScheduledRun<Played>> {
  let first: ScheduledRun<Played> | undefined;
  for (const latency of LATENCIES) {
    const matters =
      latency === 'leisurely'
        ? first?.result.points.some(({ timerWaits }) => timerWaits)
        : first?.result.replies.some(({ overNetwork }) => overNetwork);
    if (first && !matters) continue;
    const schedule = { seed, latency, held: [], pauses: [], lingers: [] };
    const own = { schedule, result: await play(schedule) };
    if (!own.result.failure) return own;
    first ??= own;
  }
  return first as ScheduledRun<Played>;
}

/** Gives each test a seed of its own, so that tests which draw random ids do not all draw the same ones. */
export function seedFor(name: string, seed = 1): number {
  return [...name].reduce((hash, letter) => (Math.imul(hash, 31) + (letter.codePointAt(0) ?? 0)) >>> 0, seed >>> 0);
}
