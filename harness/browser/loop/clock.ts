import { createClock, type Timer } from '@sinonjs/fake-timers';
import { brokenHook } from '../../trace/interleave-error';

/** What `Date.now()` reads when a run starts: 2025-01-01T12:00:00Z. */
export const EPOCH_MS = Date.UTC(2025, 0, 1, 12);

export type Alarm = { cancel(): void; ofTheTest?: boolean };

/** Virtual time in whole milliseconds. An alarm only queues a task; it never runs the app's code. */
export class Clock {
  /** What `Date.now()` reads at time 0. A hunt sets it to the date of its plain run. */
  epochMs = EPOCH_MS;
  private readonly fake = createClock(EPOCH_MS);

  get nowMs(): number {
    return this.fake.now - EPOCH_MS;
  }

  get nextAlarmMs(): number | undefined {
    return this.next()?.atMs;
  }

  /**
   * The next alarm. With `ofTheApp`, it skips the alarms of the test's own waits, such as the polling of `findByText`.
   */
  next(ofTheApp = false): { label: string; atMs: number; ofTheTest: boolean } | undefined {
    const { timerHeap, timers } = this.fake;
    const isTests = ({ args }: Timer): boolean => (args?.[1] as Alarm | undefined)?.ofTheTest === true;
    const sooner = (a: Timer, b: Timer): number => Number(a.callAt) - Number(b.callAt) || Number(a.id) - Number(b.id);
    const timer = ofTheApp
      ? [...(timers?.values() ?? [])].filter((it) => !isTests(it)).sort(sooner)[0]
      : timerHeap?.peek();
    return (
      timer && { label: String(timer.args?.[0]), atMs: Number(timer.callAt) - EPOCH_MS, ofTheTest: isTests(timer) }
    );
  }

  setAlarm(label: string, delayMs: number, ring: () => void): Alarm {
    const alarm = { cancel: () => this.fake.clearTimeout(id) };
    const id: ReturnType<typeof this.fake.setTimeout> = this.fake.setTimeout(ring, delayMs, label, alarm);
    return alarm;
  }

  tick(ms: number): void {
    this.fake.tick(ms);
  }
}

/** `Clock.next` reads two private fields of the fake timers. Without them, a run would end before its timers fired. */
export function verifyClock(clock = new Clock()): void {
  clock.setAlarm('self-test', 1, () => {});
  if (clock.next()?.atMs === 1 && clock.next(true)?.atMs === 1) return;
  const { version } = require('@sinonjs/fake-timers/package.json');
  throw brokenHook('@sinonjs/fake-timers', version, 'its pending timers cannot be read from timerHeap and timers');
}
