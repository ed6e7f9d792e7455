import type { InputTask } from '../../browser/input/user';
import type { Task } from '../../browser/loop/event-loop';
import type { World } from '../../browser/loop/world';
import { delayNextTimer, LEAD_MS } from '../../browser/moves/alarm';
import { detourAt } from '../../browser/moves/candidates';
import type { Candidate, DetourMoves, MoveContext } from '../../browser/moves/kind';
import type { PendingRequest } from '../../browser/network/request';
import type { Requests } from '../../browser/network/requests';
import type { ScriptStep } from '../../report/script';
import { type Chooser, NoInputFollowed, type Variation } from '../../search/chooser';
import type { Run } from '../run';
import { assertWithinBounds, type Bounded } from './bounds';
import { PATIENCE_MS } from './slowness';
import { StepLog } from './step-log';
import type { Yields } from './yields';

/** Which ready tasks wait for `sim.next` inside `sim.manual`: only React's, or all. */
export type Hold = 'react' | 'all';

/** Makes moves. Scripted and explored runs use the same few methods, so that a script can repeat any explored run. */
export class Mover implements MoveContext {
  /** One for each `manual` that the scenario is in. */
  readonly holds: Hold[] = [];
  /** True while an input overtakes ready tasks. They wait until its last event. */
  overtaking = false;
  /** While set, a drain stops at a render that React has paused, so that the next input can get in. */
  stopsAtPause = false;
  /** The key of the option by which a step has left its tasks ready. The very next move must be an input's. */
  nextInputKey: string | undefined;
  /** The actor whose step is being made. */
  acting: string | undefined;
  /** The index in the trace of the latest move that an actor's step made. */
  actorsMove = -1;
  /** True while `sim.advance` runs. */
  advancing = false;
  /** While set, time that passes does not count for the test's own waits. */
  stopsTestsClock = false;
  offers: Candidate[] = [];
  readonly stepLog: StepLog | undefined;
  readonly world: World;
  readonly requests: Requests;
  readonly vary: readonly Variation[];
  private movesInStep = 0;
  private inDetour = false;

  constructor(
    private readonly run: Bounded & Pick<Run, 'world' | 'requests' | 'probe' | 'perform' | 'assertLive' | 'fail'>,
    private readonly yields: Yields,
    chooser: Chooser | undefined,
  ) {
    this.world = run.world;
    this.requests = run.requests;
    this.vary = chooser?.vary ?? [];
    const state = () => ({ overtakes: this.world.loop.ready.length > 0, manual: this.holds.length > 0 });
    this.stepLog = chooser?.logsSteps ? new StepLog(state) : undefined;
  }

  get nextReady(): Task | undefined {
    const hold = this.holds.at(-1);
    if (hold === 'all' || this.overtaking) return undefined;
    return this.world.loop.ready.find((task) => !hold || task.actor !== 'react');
  }

  get renderIsPaused(): boolean {
    return this.yields.last === 'render';
  }

  matters(task: Task): boolean {
    return !task.quiet && (task.actor !== 'react' || this.run.probe.hasWork());
  }

  get headMatters(): boolean {
    return this.nextReady !== undefined && this.matters(this.nextReady);
  }

  note(kind: string, request?: string, reply?: unknown): void {
    this.stepLog?.addCall(kind, request, reply);
  }

  beginStep(): void {
    this.movesInStep = 0;
  }

  async move(task: Task): Promise<void> {
    const { run } = this;
    if (this.nextInputKey) run.fail(new NoInputFollowed());
    run.assertLive();
    try {
      assertWithinBounds(run, task, ++this.movesInStep);
    } catch (error) {
      run.fail(error);
      throw error;
    }
    const posted = task.serial !== undefined;
    if (posted && !this.inDetour) {
      // A script has none of the tasks of the test's own waits.
      if (task.actor !== 'script' && !task.ofTheTest) this.stepLog?.taskRan(task.actor === 'react');
      const detour = detourAt(this, task);
      if (detour && !(await this.takeDetours(task, detour))) return;
    }
    if (!posted && this.acting && !this.inDetour) {
      if (!task.quiet) this.actorsMove = run.recorder.trace.moves.length;
      task.label = `${this.acting}: ${task.label}`;
      task.clause &&= `${this.acting}: ${task.clause}`;
    }
    this.yields.beginMove(task.actor === 'react');
    const requestsBefore = run.requests.made;
    await run.perform(task);
    // A reply takes longer than the rest of the task that asked for it, so it never passes what that task posted.
    const { pending } = run.requests;
    for (let at = pending.length - 1; (pending[at]?.serial ?? -1) >= requestsBefore; at--) {
      (pending[at] as PendingRequest).asked.posted = this.world.loop.posted;
    }
    run.assertLive();
  }

  /** Runs what is ready, and what that makes ready, without letting time pass. */
  async drain(): Promise<void> {
    for (let task = this.nextReady; task; task = this.nextReady) {
      if (this.stopsBefore(task)) return;
      await this.move(task);
    }
  }

  stopsBefore(task: Task): boolean {
    return this.stopsAtPause && this.renderIsPaused && task.actor === 'react';
  }

  async takeMillisecond(): Promise<void> {
    const { loop, frames } = this.world;
    const wasIdle = loop.ready.length === 0;
    if (wasIdle) delayNextTimer(this.world);
    frames.passTime(1);
    // A task that falls due in this millisecond runs first, unless the input or the reply is already overtaking other
    // tasks.
    if (this.holds.at(-1) === 'react') await this.drain();
    else if (wasIdle) for (let [task] = loop.ready; task; [task] = loop.ready) await this.move(task);
  }

  passTime(endMs: number): void {
    const { clock, frames, timers } = this.world;
    const next = clock.next(this.stopsTestsClock);
    const ms = Math.min(endMs, next?.atMs ?? endMs) - clock.nowMs;
    if (this.stopsTestsClock) timers.postponeThoseOfTheTest(ms);
    const [startMs, overtakes] = [clock.nowMs, this.world.loop.ready.length > 0];
    frames.passTime(ms);
    // The clock may have stopped early at a frame, so the step has the time that really passed.
    this.stepLog?.add({ kind: 'advance', ms: clock.nowMs - startMs, overtakes, ...this.whyTimePassed(startMs, next) });
  }

  /** Explains a wait that has just ended to the reader of a script. `next` was the next alarm when the wait began. */
  private whyTimePassed(startMs: number, next?: { label: string; atMs: number }): Pick<ScriptStep, 'note' | 'idle'> {
    if (this.advancing) return { note: 'as the scenario does' };
    const leftMs = (next?.atMs ?? Number.POSITIVE_INFINITY) - this.world.clock.nowMs;
    if (next && leftMs <= LEAD_MS) {
      return { note: `until ${leftMs > 0 ? 'just before ' : ''}${next.label.replace('(anonymous', '(…')}` };
    }
    const isAtRest = this.requests.replies.length === 0 && (!next || next.atMs > startMs + PATIENCE_MS);
    return { note: 'the user waits, and no timer is due meanwhile', idle: isAtRest };
  }

  /** Runs one task of an input, such as the press of a click. */
  async gesture(task: InputTask): Promise<void> {
    await this.move({ ...task, chain: 0 });
    if (task.discrete) await this.renderFirst();
  }

  /**
   * Makes the moves of each detour before `task`, and returns true if `task` is still to run. The loop ends because
   * each detour uses up a timer, a frame or a task.
   */
  private async takeDetours(task: Task, first: DetourMoves): Promise<boolean> {
    const { ready } = this.world.loop;
    this.inDetour = true;
    try {
      for (let detour: typeof first | undefined = first; detour; detour = detourAt(this, task)) {
        if ((await detour()) === 'task waits' || !ready.includes(task)) return false;
      }
      return true;
    } finally {
      this.inDetour = false;
    }
  }

  /**
   * After a press or a release, Chromium holds other tasks back until it has rendered a frame. The
   * frame is brought forward only if there is work to overtake; otherwise it waits for its time.
   */
  private async renderFirst(): Promise<void> {
    const { loop, frames } = this.world;
    if (this.holds.length > 0 || this.overtaking || !loop.ready.some((task) => this.matters(task))) return;
    if (frames.waiting) await this.move(frames.take());
    else frames.paint();
  }
}
