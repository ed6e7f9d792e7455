import {
  LATENCIES,
  type ReplySchedule,
  type TestRunResult,
  type TestRunWithErrors,
} from '../scenario/existing-test/types';
import type { PlayableTest } from './test-file';

export interface ScheduledRun<Played extends TestRunResult> {
  schedule: ReplySchedule;
  result: Played;
}

/**
 * Finds the order that a test takes under its runner, where real time decides when MSW answers and which short timers
 * fire: the first pace at which it passes. If it passes at none, this is the first.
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

/** Tests that make up ids must not all make the same. */
export function seedFor(name: string, seed = 1): number {
  return [...name].reduce((hash, letter) => (Math.imul(hash, 31) + (letter.codePointAt(0) ?? 0)) >>> 0, seed >>> 0);
}

/** Plays a test on the loop as its author meant it. */
export async function playOwnSchedule(test: PlayableTest): Promise<TestRunWithErrors> {
  return (await findOwnSchedule((schedule) => test.play(schedule), seedFor(test.listed.name))).result;
}
