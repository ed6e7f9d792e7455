import type { World } from '../../browser/loop/world';

/** `settle` and `until` give up after this much virtual time. */
export const PATIENCE_MS = 60_000;
/** How often one timer, or the frame, may come ahead of a waiting reply in a step, unless that leads on to another timer. */
const MAX_TICKS = 30;

/** How far the chooser has let the network fall behind in one step. */
export class Slowness {
  /** The time that it cost, which must not come out of the step's patience. */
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

  /** The app may wait before it tries again, and there is no telling for how long. */
  noteFault(): void {
    this.ms = Math.max(this.ms, PATIENCE_MS);
    this.world.timers.postponeThoseOfTheTest(PATIENCE_MS);
  }
}
