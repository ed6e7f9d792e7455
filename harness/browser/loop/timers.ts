import type { Alarm, Clock } from './clock';
import type { EventLoop, Task, TaskSpec } from './event-loop';

/** HTML: a timer nested more than five deep waits at least 4 ms. */
const MAX_UNCLAMPED_NESTING = 5;
const CLAMP_MS = 4;

export type TimerTask = TaskSpec & { timer?: Timer };

export interface Timer {
  /** The name of its callback. */
  name: string;
  label: string;
  delayMs: number;
  repeats: boolean;
  action(): void;
  dueMs: number;
  /** When its wait began, when that was to end, and its place among the waits. */
  wait: { fromMs: number; untilMs: number; serial: number };
  origin: number;
  /** It belongs to a wait of the test's own, such as `findByText`. */
  ofTheTest?: boolean;
  post(): void;
  alarm?: Alarm;
  task?: Task;
}

/** `setTimeout` and `setInterval`, with Chromium's delays. */
export class Timers {
  /** The `origin` of the timer that fired last. */
  lastOrigin: number | undefined;
  private readonly active = new Map<number, Timer>();
  private oneShots = 0;
  private waits = 0;

  constructor(
    private readonly loop: EventLoop,
    private readonly clock: Clock,
    private readonly newId: () => number,
  ) {}

  /** Whether a timer that does not repeat has yet to fire. */
  get waiting(): boolean {
    return this.oneShots > 0;
  }

  get labels(): string[] {
    return [...this.active.values()].map((timer) => timer.label);
  }

  /** The app's timers that fire by then. */
  dueBy(endMs: number): Timer[] {
    return [...this.active.values()].filter(({ dueMs, ofTheTest }) => dueMs <= endMs && !ofTheTest);
  }

  /** The one of the app's that fires first; with `delayed`, among those that were not ready at once. */
  next(delayed = false): Timer | undefined {
    let first: Timer | undefined;
    for (const timer of this.active.values()) {
      if (!timer.ofTheTest && (timer.alarm || !delayed) && !(first && first.dueMs <= timer.dueMs)) first = timer;
    }
    return first;
  }

  /** Notes that the timers that were set after the one with this id belong to a wait of the test's own. */
  giveToTheTest(sinceId: number): void {
    for (const [id, timer] of this.active) {
      if (id <= sinceId) continue;
      timer.ofTheTest = true;
      if (timer.alarm) timer.alarm.ofTheTest = true;
    }
  }

  postponeThoseOfTheTest(ms: number): void {
    for (const timer of this.active.values()) {
      if (!timer.ofTheTest || timer.dueMs <= this.clock.nowMs) continue;
      this.postpone(timer, timer.dueMs + ms);
    }
  }

  /** The label of the app's timer that is due in a millisecond, if another was set in the last millisecond of its wait. */
  get crowded(): string | undefined {
    if (this.clock.nextAlarmMs !== this.clock.nowMs + 1) return undefined;
    const timers = [...this.active.values()].filter(({ ofTheTest }) => !ofTheTest);
    const isCrowded = ({ fromMs, untilMs }: Timer['wait']): boolean =>
      timers.some(({ wait }) => wait.fromMs > fromMs && wait.fromMs >= untilMs - 1);
    return timers.find(({ dueMs, wait }) => dueMs === this.clock.nowMs + 1 && isCrowded(wait))?.label;
  }

  /** No timer fires in the next millisecond. They keep their order. */
  skipMillisecond(): void {
    const { nowMs } = this.clock;
    const near = [...this.active.values()].filter(({ dueMs }) => dueMs > nowMs && dueMs <= nowMs + 2);
    near.sort((a, b) => a.dueMs - b.dueMs || a.wait.untilMs - b.wait.untilMs || a.wait.serial - b.wait.serial);
    for (const timer of near) this.postpone(timer, nowMs + 2);
  }

  /** As `waiting`, but only for timers that were set after the one with this id. */
  waitingSince(id: number): boolean {
    return [...this.active].some(([other, timer]) => other > id && !timer.repeats);
  }

  set(name: string, action: () => void, delay: unknown, repeats: boolean): number {
    // A delay is a 32-bit integer, so a huge one wraps around and fires at once, as in a browser.
    const delayMs = Math.max(0, Number(delay) | 0);
    const label = `${repeats ? 'setInterval' : 'setTimeout'}(${name || 'anonymous'}, ${delayMs})`;
    const id = this.newId();
    const wait = { fromMs: 0, untilMs: 0, serial: 0 };
    const timer = { name, label, delayMs, repeats, action, dueMs: 0, wait, origin: this.loop.entries, post() {} };
    this.active.set(id, timer);
    if (!repeats) this.oneShots++;
    this.arm(id, timer);
    return id;
  }

  clear(id: number): void {
    const timer = this.active.get(id);
    if (!timer) return;
    this.active.delete(id);
    if (!timer.repeats) this.oneShots--;
    timer.alarm?.cancel();
    if (timer.task) this.loop.cancel(timer.task);
  }

  private arm(id: number, timer: Timer): void {
    const level = this.loop.current?.nesting ?? 0;
    const chain = !timer.repeats && timer.delayMs < CLAMP_MS ? this.loop.nextChain : 0;
    const waitMs = level > MAX_UNCLAMPED_NESTING ? Math.max(timer.delayMs, CLAMP_MS) : timer.delayMs;
    timer.post = () => {
      const { label, ofTheTest, origin } = timer;
      const run = (): void => this.fire(id, timer);
      const task: TimerTask = {
        actor: 'timers',
        label,
        nesting: level + 1,
        waited: waitMs > 0,
        ofTheTest,
        origin,
        timer,
        run,
      };
      timer.task = this.loop.post(task, chain);
    };
    timer.dueMs = this.clock.nowMs + waitMs;
    timer.wait = { fromMs: this.clock.nowMs, untilMs: timer.dueMs, serial: ++this.waits };
    if (waitMs === 0) timer.post();
    else this.setAlarm(timer);
  }

  private postpone(timer: Timer, dueMs: number): void {
    timer.alarm?.cancel();
    timer.dueMs = dueMs;
    this.setAlarm(timer);
  }

  private setAlarm(timer: Timer): void {
    timer.alarm = this.clock.setAlarm(timer.label, timer.dueMs - this.clock.nowMs, timer.post);
    timer.alarm.ofTheTest = timer.ofTheTest;
  }

  private fire(id: number, timer: Timer): void {
    if (!timer.repeats) this.clear(id);
    this.lastOrigin = timer.origin;
    this.loop.callback(timer.action);
    if (this.active.has(id)) this.arm(id, timer);
  }
}
