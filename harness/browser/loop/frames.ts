import type { Alarm, Clock } from './clock';
import type { EventLoop, Task } from './event-loop';

export const FRAME_MS = 16;

/** Work that the first frame at or after `atMs` does before its animation callbacks. */
export interface FrameAnimation {
  atMs: number;
  /** The label of that frame in reports. */
  label: string;
  /** True for an infinite animation, which does not keep the page from being at rest. */
  endless: boolean;
  step(): void;
}

/** Animation frames, on a grid of 16 ms from the start of the run. */
export class Frames {
  /**
   * Each watcher is called whenever the page may have changed. It calls `beforePaint` if the next frame has work to do.
   */
  readonly watchers = new Set<() => void>();
  /** Called before each paint, also in a frame that runs no code. */
  readonly painters = new Set<() => void>();
  /** A hidden tab has no frames. */
  suspended = false;
  private animation: FrameAnimation | undefined;
  /** Whether the alarm is set for an animation's frame that comes later than the next frame. */
  private isDistant = false;
  private readonly callbacks = new Map<number, FrameRequestCallback>();
  private readonly renderingSteps = new Set<() => void>();
  private alarm: Alarm | undefined;
  private task: Task | undefined;
  private lastMs = -FRAME_MS;

  constructor(
    private readonly loop: EventLoop,
    private readonly clock: Clock,
    private readonly newId: () => number,
    private readonly onPaint: () => void,
  ) {}

  /** Whether the next frame will run any code. */
  get waiting(): boolean {
    if (this.suspended) return false;
    const animates = this.animation !== undefined && this.animation.atMs <= this.clock.nowMs + this.msToNext;
    return this.callbacks.size > 0 || this.renderingSteps.size > 0 || (animates && !this.animation?.endless);
  }

  /** Whether some frame will run code, not counting the frames of an infinite animation. */
  get expected(): boolean {
    return this.waiting || (!this.suspended && this.animation?.endless === false);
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
    if (this.callbacks.delete(id) && !this.waiting) this.reschedule();
  }

  /** Runs `step` once in the next frame, after its callbacks and before the paint. */
  beforePaint(step: () => void): void {
    this.renderingSteps.add(step);
    this.schedule();
  }

  /** Replaces the animation that was given before. */
  animate(animation: FrameAnimation | undefined): void {
    const previous = this.animation;
    this.animation = animation;
    if (this.waiting) this.schedule();
    else if (animation?.atMs !== previous?.atMs) this.reschedule();
  }

  suspend(suspended: boolean): void {
    this.suspended = suspended;
    this.reschedule();
  }

  look(): void {
    if (!this.suspended) for (const watch of this.watchers) watch();
  }

  paint(): void {
    if (this.suspended) return;
    for (const painter of this.painters) painter();
    this.onPaint();
  }

  /**
   * Advances the clock by `ms`, and stops early if a watcher finds work for a frame. A frame that runs no code is not a
   * move, but it still paints.
   */
  passTime(ms: number): void {
    const { clock } = this;
    const endMs = clock.nowMs + ms;
    if (!this.waiting && ms >= this.msToNext) this.paint();
    while (this.watchers.size > 0 && !this.waiting && clock.nowMs + this.msToNext < endMs) {
      clock.tick(this.msToNext);
      this.look();
      if (this.waiting && clock.nowMs + this.msToNext < endMs) return;
    }
    clock.tick(endMs - clock.nowMs);
  }

  /** The next frame as a task, for a caller that runs it ahead of its time. */
  take(): Task {
    this.unschedule();
    return { actor: 'browser', label: this.labelAt(this.clock.nowMs), chain: 0, run: () => this.render() };
  }

  private schedule(): void {
    if (this.isDistant && this.waiting) this.unschedule();
    if (this.alarm || this.task || this.suspended || !(this.waiting || this.animation)) return;
    const nextMs = this.clock.nowMs + this.msToNext;
    const atMs = this.waiting ? nextMs : Math.max(nextMs, Math.ceil((this.animation?.atMs ?? 0) / FRAME_MS) * FRAME_MS);
    // A browser may drop one frame.
    this.setAlarm(atMs - this.clock.nowMs, atMs + FRAME_MS);
    this.isDistant = atMs > nextMs;
  }

  private reschedule(): void {
    this.unschedule();
    this.schedule();
  }

  private labelAt(ms: number): string {
    return this.animation && this.animation.atMs <= ms ? this.animation.label : 'frame';
  }

  private setAlarm(delayMs: number, endMs: number): void {
    const post = (): void => {
      this.task = this.loop.post({ ...this.take(), slack: { endMs, postpone: (ms) => this.setAlarm(ms, endMs) } }, 0);
    };
    if (delayMs === 0) post();
    else this.alarm = this.clock.setAlarm(this.labelAt(this.clock.nowMs + delayMs), delayMs, post);
  }

  private unschedule(): void {
    this.alarm?.cancel();
    if (this.task) this.loop.cancel(this.task);
    this.alarm = undefined;
    this.task = undefined;
    this.isDistant = false;
  }

  private render(): void {
    this.lastMs = this.clock.nowMs;
    this.unschedule();
    this.animation?.step();
    for (const [id, callback] of [...this.callbacks]) {
      if (this.callbacks.delete(id)) this.loop.callback(() => callback(this.clock.nowMs));
    }
    for (const step of [...this.renderingSteps]) {
      this.renderingSteps.delete(step);
      step();
    }
    if (this.waiting) this.schedule();
    else this.reschedule();
    this.paint();
  }
}
