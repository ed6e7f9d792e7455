import { InterleaveError } from '../errors/interleave-error';
import type { InputTask } from '../input/user';
import type { Task, TaskSpec } from '../loop/event-loop';
import type { World } from '../loop/world';
import type { Outcome, PendingRequest } from '../network/requests';
import { assertWithinBounds } from './bounds';
import type { Run } from './run';

/** `settle` and `until` give up after this much virtual time. */
export const PATIENCE_MS = 60_000;

/** Decides what runs when: the rules of a scripted run. */
export class Driver {
  /** While above zero, React's tasks wait for `next`. */
  manualDepth = 0;
  private movesInStep = 0;
  private readonly world: World;

  constructor(private readonly run: Run) {
    this.world = run.world;
  }

  /** The task that has been ready longest, among those that may run now. */
  get nextReady(): Task | undefined {
    return this.world.loop.ready.find((task) => this.manualDepth === 0 || task.actor !== 'react');
  }

  beginStep(): void {
    this.movesInStep = 0;
  }

  async move(task: Task): Promise<void> {
    this.run.assertLive();
    try {
      assertWithinBounds(this.run, task, ++this.movesInStep);
    } catch (error) {
      this.run.fail(error);
      throw error;
    }
    await this.run.perform(task);
    this.run.assertLive();
  }

  /** Runs what is ready, and what that makes ready, without letting time pass. */
  async drain(): Promise<void> {
    for (let task = this.nextReady; task; task = this.nextReady) await this.move(task);
  }

  /** Runs the script's code as a task, then drains. */
  async task(spec: TaskSpec): Promise<void> {
    await this.move({ ...spec, chain: 0, run: () => this.world.loop.callback(spec.run) });
    await this.drain();
  }

  /** What comes before an input: a millisecond, since libraries order things by `Date.now()`. */
  async beforeInput(): Promise<void> {
    await this.advance(1);
  }

  async input(tasks: InputTask[]): Promise<void> {
    for (const task of tasks) {
      await this.move({ ...task, chain: 0 });
      if (task.discrete) await this.renderFirst();
      await this.drain();
    }
  }

  async reply(request: PendingRequest, outcome: Outcome): Promise<void> {
    await this.advance(1);
    await this.move(replyTask(request, outcome));
    await this.drain();
  }

  async advance(ms: number): Promise<void> {
    const endMs = this.world.clock.nowMs + ms;
    await this.drain();
    while (this.passTime(endMs)) await this.drain();
  }

  async frame(): Promise<void> {
    await this.advance(this.world.frames.msToNext);
  }

  async settle(): Promise<void> {
    const endMs = this.world.clock.nowMs + PATIENCE_MS;
    while (await this.progress(endMs, this.world.waiting));
    // A page at rest gets painted, whenever that is.
    this.run.paint();
  }

  async until(holds: () => boolean, explain: (reason: string) => Error): Promise<void> {
    const { clock, timers } = this.world;
    const endMs = clock.nowMs + PATIENCE_MS;
    while (!holds()) {
      if (await this.progress(endMs, clock.nextAlarmMs !== undefined)) continue;
      const unanswered = this.run.requests.pending.map(({ id }) => id).join(', ');
      const reasons = [
        clock.nowMs >= endMs
          ? `it is still false after ${PATIENCE_MS} ms of virtual time, which is the bound`
          : 'it is false, and nothing is left to run',
        timers.labels.length > 0 && `Timers that are set: ${[...new Set(timers.labels)].join(', ')}`,
        unanswered && `Waiting for sim.resolve or sim.reject: ${unanswered}`,
        this.world.loop.ready.length > 0 && "React's tasks wait for sim.next() inside sim.manual",
      ];
      throw explain(reasons.filter(Boolean).join('. '));
    }
    await this.drain();
  }

  /** One move, whoever's it is. Undefined if nothing is ready. */
  async next(): Promise<Task | undefined> {
    if (this.manualDepth === 0) {
      throw new InterleaveError(
        'sim.next() works only inside sim.manual(…). Elsewhere every step runs all that is ready.',
      );
    }
    const [task] = this.world.loop.ready;
    if (task) await this.move(task);
    return task;
  }

  /** Does the next thing that a patient observer would see: a ready task, else a reply, else the passing of time. */
  async progress(endMs: number, mayPassTime: boolean): Promise<boolean> {
    const task = this.nextReady;
    if (task) await this.move(task);
    if (task) return true;
    if (this.world.clock.nowMs >= endMs) return false;
    const [request] = this.run.requests.replies;
    if (!request?.outcome) return mayPassTime && this.passTime(endMs);
    await this.advance(1);
    await this.move(replyTask(request, request.outcome));
    return true;
  }

  /** Moves the clock to the next alarm, or to `endMs` if that is sooner. False if it is there already. */
  private passTime(endMs: number): boolean {
    const { clock, frames } = this.world;
    if (clock.nowMs >= endMs) return false;
    frames.passTime(Math.min(endMs, clock.nextAlarmMs ?? endMs) - clock.nowMs);
    return true;
  }

  /**
   * After a press or a release, Chromium holds other tasks back until it has rendered a frame. The
   * frame is brought forward only if there is work to overtake; otherwise it waits for its time.
   */
  private async renderFirst(): Promise<void> {
    const { loop, frames } = this.world;
    const overtakes = (task: Task): boolean => !task.quiet && (task.actor !== 'react' || this.run.probe.hasWork());
    if (this.manualDepth > 0 || !loop.ready.some(overtakes)) return;
    if (frames.waiting) await this.move(frames.take());
    else this.run.paint();
  }
}

function replyTask(request: PendingRequest, outcome: Outcome): Task {
  return {
    actor: 'network',
    label: `${request.id} ${outcome.ok ? 'answered' : 'failed'}`,
    chain: request.asked.chain,
    run: () => request.deliver(outcome),
  };
}
