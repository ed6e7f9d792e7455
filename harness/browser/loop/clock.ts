import { createClock } from '@sinonjs/fake-timers';

/** What `Date.now()` reads when a run starts: 2025-01-01T12:00:00Z. */
export const EPOCH_MS = Date.UTC(2025, 0, 1, 12);

export type Alarm = { cancel(): void };

/** Virtual time in whole milliseconds. An alarm only queues a task; it never runs the app's code. */
export class Clock {
  private readonly fake = createClock(EPOCH_MS);

  get nowMs(): number {
    return this.fake.now - EPOCH_MS;
  }

  get nextAlarmMs(): number | undefined {
    const callAt = this.fake.timerHeap?.peek()?.callAt;
    return callAt === undefined ? undefined : callAt - EPOCH_MS;
  }

  /** What the next alarm is for. */
  get nextAlarmLabel(): string {
    return String(this.fake.timerHeap?.peek()?.args?.[0]);
  }

  setAlarm(label: string, delayMs: number, ring: () => void): Alarm {
    const id = this.fake.setTimeout(ring, delayMs, label);
    return { cancel: () => this.fake.clearTimeout(id) };
  }

  tick(ms: number): void {
    this.fake.tick(ms);
  }
}
