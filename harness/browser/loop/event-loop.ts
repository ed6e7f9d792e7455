import type { Actor } from '../../trace/types';
import { drainMicrotasks, inMacrotask } from './checkpoint';

export interface TaskSpec {
  actor: Actor;
  label: string;
  /** How its move reads in a report's headline, where the label alone would read badly. */
  clause?: string;
  /** Left out of the trace unless something happens in it. */
  quiet?: boolean;
  /** HTML's timer nesting level. */
  nesting?: number;
  /** It goes before ready tasks of a lower rank. Default: 0. */
  rank?: number;
  /** With a name, a search may hold it back. It then waits as a reply does, under that id. */
  late?: string;
  /** For a frame or an idle callback: until when it may be put off, and how. */
  slack?: { endMs: number; postpone(ms: number): void };
  /** A timer that had a delay. */
  waited?: boolean;
  /** For a timer, the loop's `entries` when it was set. */
  origin?: number;
  /** A timer of one of the test's own waits. */
  ofTheTest?: boolean;
  /** Real work that has to end first. */
  prepare?(): Promise<void>;
  run(): void;
}

export interface Task extends TaskSpec {
  /** How many tasks led to this one, each started by the one before with no wait worth the name. */
  chain: number;
  /** For a posted task, how many were posted before it. */
  serial?: number;
  /** Present while it is held back. */
  cancelHeld?(): void;
}

export interface MoveGuard {
  beforeMove(task: Task): void;
  afterMove(task: Task): void;
}

export interface LoopObserver extends MoveGuard {
  /** A callback of the app threw. */
  report(error: unknown): void;
}

/** The queue of ready tasks, and the browser's rule for microtasks. It never decides what runs next. */
export class EventLoop {
  /** In the order in which they became ready. */
  readonly ready: Task[] = [];
  /** They see only the app's part of each move, and none of the observer's. */
  readonly guards: MoveGuard[] = [];
  current: Task | undefined;
  posted = 0;
  /** How often the browser has called into the app. */
  entries = 0;
  /** How many callbacks of the app are on the stack. */
  private depth = 0;

  constructor(private readonly observer: LoopObserver) {}

  /** The `chain` of a task that the current one starts. */
  get nextChain(): number {
    return (this.current?.chain ?? 0) + 1;
  }

  /** Whether the browser itself is acting, with none of the app's code on the stack. */
  get inBrowserCode(): boolean {
    return this.current !== undefined && this.depth === 0;
  }

  post(spec: TaskSpec, chain = this.nextChain): Task {
    const task = { ...spec, chain, serial: this.posted++ };
    const ahead = this.ready.findLastIndex(({ rank = 0 }) => rank >= (spec.rank ?? 0));
    this.ready.splice(ahead + 1, 0, task);
    return task;
  }

  cancel(task: Task): void {
    const index = this.ready.indexOf(task);
    if (index >= 0) this.ready.splice(index, 1);
    else task.cancelHeld?.();
  }

  /** Resolves once the microtasks that are queued now have run. */
  turn(): Promise<void> {
    return inMacrotask(() => {});
  }

  /** Makes one move: the task, which need not have been posted, and all its microtasks. */
  perform(task: Task): Promise<void> {
    this.cancel(task);
    return task.prepare ? task.prepare().then(() => this.move(task)) : this.move(task);
  }

  private move(task: Task): Promise<void> {
    return inMacrotask(() => {
      this.current = task;
      this.observer.beforeMove(task);
      for (const guard of this.guards) guard.beforeMove(task);
      try {
        task.run();
      } finally {
        this.checkpoint();
        for (const guard of this.guards) guard.afterMove(task);
        this.observer.afterMove(task);
        this.current = undefined;
      }
    });
  }

  /**
   * Calls the app as a browser does: a throw is reported, and microtasks run afterwards if no other
   * callback is on the stack. That is why they run between the listeners of a real click, but not
   * between those of `element.click()`.
   */
  callback(action: () => void): void {
    this.guarded(action);
    if (this.inBrowserCode) this.checkpoint();
  }

  private checkpoint(): void {
    this.guarded(drainMicrotasks);
  }

  private guarded(action: () => void): void {
    if (this.depth++ === 0) this.entries++;
    try {
      action();
    } catch (error) {
      this.observer.report(error);
    } finally {
      this.depth--;
    }
  }
}
