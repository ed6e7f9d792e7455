import type { World } from '../../browser/loop/world';

/** `settle` and `until` give up after this much virtual time. */
export const PATIENCE_MS = 60_000;
/**
 * In one step, the same timer or the frame may overtake a waiting reply this many times. It may do so more often only
 * to reach a timer that has not fired yet.
 */
const MAX_TICKS = 30;

/** Tracks how long the chooser has kept replies waiting in one step. */
export class Slowness {
  /** The time that passed while replies waited. The step may wait this much longer than `PATIENCE_MS`. */
  ms = 0;
  private readonly ticks = new Map<string, number>();

  constructor(private readonly world: World) {}

  /** Whether the next alarm may come ahead of the replies that wait. */
  allowsAlarm(endMs: number, ofTheApp: boolean): boolean {
    const { clock, timers } = this.world;
    if ((this.ticks.get(clock.next(ofTheApp)?.label ?? '') ?? 0) < MAX_TICKS) return true;
    return timers.dueBy(endMs).some(({ label }) => !this.ticks.has(label));
  }

  noteAlarm(label: string, ms: number): void {
    this.ticks.set(label, (this.ticks.get(label) ?? 0) + 1);
    this.ms += ms;
  }

  /**
   * After a failed reply the app may wait for any length of time before it retries, so the step gets another minute.
   */
  noteFault(): void {
    this.ms = Math.max(this.ms, PATIENCE_MS);
    this.world.timers.postponeThoseOfTheTest(PATIENCE_MS);
  }
}
