import type { Alarm, Clock } from './clock';
import type { EventLoop, Task, TaskSpec } from './event-loop';
import type { Frames } from './frames';

const IDLE_PERIOD_MS = 15;
/** How long a busy browser may keep a callback with no timeout waiting. */
const MAX_STARVED_MS = 500;

/** `requestIdleCallback`: a callback runs a millisecond after the next frame, or at its timeout if that is sooner. */
export class IdleCallbacks {
  private readonly active = new Map<number, { spec: TaskSpec; alarm?: Alarm; task?: Task }>();

  constructor(
    private readonly loop: EventLoop,
    private readonly clock: Clock,
    private readonly frames: Frames,
    private readonly newId: () => number,
  ) {}

  get waiting(): boolean {
    return this.active.size > 0;
  }

  /** `readNowMs` counts the app's reads of the clock, so that a loop on `timeRemaining()` ends. */
  request(callback: IdleRequestCallback, timeoutMs: number, readNowMs: () => number): number {
    const id = this.newId();
    const idleInMs = this.frames.msToNext + 1;
    const didTimeout = timeoutMs > 0 && timeoutMs < idleInMs;
    const run = (): void => {
      this.active.delete(id);
      const endMs = this.clock.nowMs + (didTimeout ? 0 : IDLE_PERIOD_MS);
      this.loop.callback(() => callback({ didTimeout, timeRemaining: () => Math.max(0, endMs - readNowMs()) }));
    };
    const endMs = this.clock.nowMs + (timeoutMs > 0 ? timeoutMs : MAX_STARVED_MS);
    const postpone = (ms: number): void => {
      const post = (): void =>
        void this.active.set(id, { spec, task: this.loop.post({ ...spec, slack: { endMs, postpone } }, 0) });
      if (ms === 0) post();
      else this.active.set(id, { spec, alarm: this.clock.setAlarm(spec.label, ms, post) });
    };
    const spec: TaskSpec = { actor: 'browser', label: 'idle callback', run };
    postpone(didTimeout ? timeoutMs : idleInMs);
    return id;
  }

  /** The oldest callback as a task, for a caller that runs it ahead of its time. */
  take(): Task {
    const [id, { spec }] = [...this.active][0] as [number, { spec: TaskSpec }];
    this.cancel(id);
    return { ...spec, chain: 0 };
  }

  cancel(id: number): void {
    const { alarm, task } = this.active.get(id) ?? {};
    this.active.delete(id);
    alarm?.cancel();
    if (task) this.loop.cancel(task);
  }
}
