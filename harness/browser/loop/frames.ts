import type { Alarm, Clock } from './clock';
import type { EventLoop, Task } from './event-loop';

const FRAME_MS = 16;

/** Animation frames, on a grid of 16 ms from the start of the run. */
export class Frames {
  private readonly callbacks = new Map<number, FrameRequestCallback>();
  private readonly renderingSteps = new Set<() => void>();
  private alarm: Alarm | undefined;
  private task: Task | undefined;
  private lastMs = -FRAME_MS;

  constructor(
    private readonly loop: EventLoop,
    private readonly clock: Clock,
    private readonly newId: () => number,
    readonly paint: () => void,
  ) {}

  /** Whether the next frame will run any code. */
  get waiting(): boolean {
    return this.callbacks.size > 0 || this.renderingSteps.size > 0;
  }

  get mayComeEarly(): boolean {
    return this.clock.nowMs - this.lastMs >= FRAME_MS;
  }

  get msToNext(): number {
    return FRAME_MS - (this.clock.nowMs % FRAME_MS);
  }

  request(callback: FrameRequestCallback): number {
    const id = this.newId();
    this.callbacks.set(id, callback);
    this.schedule();
    return id;
  }

  cancel(id: number): void {
    if (this.callbacks.delete(id) && !this.waiting) this.unschedule();
  }

  /** Runs `step` once in the next frame, after its callbacks and before the paint. */
  beforePaint(step: () => void): void {
    this.renderingSteps.add(step);
    this.schedule();
  }

  /** Lets time pass. A frame that runs no code is no move, but it still paints. */
  passTime(ms: number): void {
    if (!this.waiting && ms >= this.msToNext) this.paint();
    this.clock.tick(ms);
  }

  /** The next frame as a task, for a caller that runs it ahead of its time. */
  take(): Task {
    this.unschedule();
    return { actor: 'browser', label: 'frame', chain: 0, run: () => this.render() };
  }

  private schedule(): void {
    if (this.alarm || this.task) return;
    // A browser may drop one frame.
    this.setAlarm(this.msToNext, this.clock.nowMs + this.msToNext + FRAME_MS);
  }

  private setAlarm(delayMs: number, endMs: number): void {
    const post = (): void => {
      this.task = this.loop.post({ ...this.take(), slack: { endMs, postpone: (ms) => this.setAlarm(ms, endMs) } }, 0);
    };
    if (delayMs === 0) post();
    else this.alarm = this.clock.setAlarm('frame', delayMs, post);
  }

  private unschedule(): void {
    this.alarm?.cancel();
    if (this.task) this.loop.cancel(this.task);
    this.alarm = undefined;
    this.task = undefined;
  }

  private render(): void {
    this.lastMs = this.clock.nowMs;
    this.unschedule();
    for (const [id, callback] of [...this.callbacks]) {
      if (this.callbacks.delete(id)) this.loop.callback(() => callback(this.clock.nowMs));
    }
    for (const step of [...this.renderingSteps]) {
      this.renderingSteps.delete(step);
      step();
    }
    if (!this.waiting) this.unschedule();
    this.paint();
  }
}
