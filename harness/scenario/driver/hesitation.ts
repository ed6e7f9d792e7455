import type { World } from '../../browser/loop/world';
import type { Wait } from '../../browser/moves/kind';
import type { Chooser, Option } from '../../search/chooser';
import { PATIENCE_MS } from './slowness';

/** Before one input, the user waits at most this many times for the same timer beyond `maxPauseMs`. */
const MAX_SLOW_TICKS = 2;

/** Tracks how much longer the user may wait before one input. */
export class Hesitation {
  private endMs: number;
  private readonly lastMs: number;
  private readonly ticks = new Map<string, number>();
  private paused = false;

  constructor(
    private readonly world: World,
    private readonly limits: Pick<Chooser, 'maxPauseMs' | 'slowTimers'>,
    private readonly input: string,
  ) {
    const { nowMs } = world.clock;
    this.endMs = nowMs + limits.maxPauseMs;
    this.lastMs = limits.slowTimers ? nowMs + PATIENCE_MS : this.endMs;
  }

  get wait(): Wait {
    const { endMs, paused } = this;
    const slowEndMs = Math.max(endMs, this.slowTimerMs ?? 0);
    return { endMs, slowEndMs, replies: true, time: !paused, pauseMs: this.limits.maxPauseMs, pauseBefore: this.input };
  }

  /**
   * Notes a move that came before the input. A user who has waited for a slow timer also waits `maxPauseMs` for what
   * that timer starts.
   */
  note({ thread, label }: Option, { slowEndMs = 0 }: Wait): void {
    this.paused = thread === 'pause';
    if (thread === 'time') this.ticks.set(label, (this.ticks.get(label) ?? 0) + 1);
    if ((thread !== 'time' && !this.paused) || this.world.clock.nowMs <= this.endMs) return;
    this.endMs = Math.min(this.lastMs, slowEndMs + (this.paused ? -1 : this.limits.maxPauseMs));
  }

  private get slowTimerMs(): number | undefined {
    const slow = this.world.timers.dueBy(this.lastMs).filter(({ label, dueMs }) => {
      return dueMs > this.endMs && (this.ticks.get(label) ?? 0) < MAX_SLOW_TICKS;
    });
    return slow.length > 0 ? Math.min(...slow.map(({ dueMs }) => dueMs)) : undefined;
  }
}
