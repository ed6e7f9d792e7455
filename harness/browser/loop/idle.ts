import type { Alarm, Clock } from './clock';
import type { EventLoop, Task } from './event-loop';
import type { Frames } from './frames';

const IDLE_PERIOD_MS = 15;

/** `requestIdleCallback`: a callback runs a millisecond after the next frame, or at its timeout if that is sooner. */
export class IdleCallbacks {
  private readonly active = new Map<number, { alarm: Alarm; task?: Task }>();

  constructor(
    private readonly loop: EventLoop,
    private readonly clock: Clock,
    private readonly frames: Frames,
    private readonly newId: () => number,
  ) {}

  get waiting(): boolean {
    return this.active.size > 0;
  }

  /** `readNowMs` is the app's view of the clock, so that a loop on `timeRemaining()` ends. */
  request(callback: IdleRequestCallback, timeoutMs: number, readNowMs: () => number): number {
    const id = this.newId();
    const idleInMs = this.frames.msToNext + 1;
    const didTimeout = timeoutMs > 0 && timeoutMs < idleInMs;
    const run = (): void => {
      this.active.delete(id);
      const endMs = this.clock.nowMs + (didTimeout ? 0 : IDLE_PERIOD_MS);
      this.loop.callback(() => callback({ didTimeout, timeRemaining: () => Math.max(0, endMs - readNowMs()) }));
    };
    const alarm = this.clock.setAlarm('idle callback', didTimeout ? timeoutMs : idleInMs, () => {
      this.active.set(id, { alarm, task: this.loop.post({ actor: 'browser', label: 'idle callback', run }, 0) });
    });
    this.active.set(id, { alarm });
    return id;
  }

  cancel(id: number): void {
    const { alarm, task } = this.active.get(id) ?? {};
    this.active.delete(id);
    alarm?.cancel();
    if (task) this.loop.cancel(task);
  }
}
