import type { InputTask } from '../../browser/input/user';
import type { TaskSpec } from '../../browser/loop/event-loop';
import type { Candidate } from '../../browser/moves/kind';
import type { Option } from '../../search/chooser';
import type { Run } from '../run';
import { Hesitation } from './hesitation';
import type { Mover } from './mover';
import { PATIENCE_MS } from './slowness';
import type { Steering } from './steering';

/** How long a button or a key stays down at most. */
const PRESS_MS = 100;
/** Replies that each bring on the next must not keep an input waiting for ever. */
const MAX_INTERRUPTIONS = 1000;

/** Finds the moment for each input of the scenario, and makes it. */
export class Inputs {
  /** The latest input, as an option's key. */
  latest = '';
  private count = 0;
  private ownCount = 0;
  private hasMoment = false;
  /** What is left of a gesture that the script holds. */
  private held: InputTask[] | undefined;

  constructor(
    private readonly run: Pick<Run, 'recorder' | 'hearsKeyUp'>,
    private readonly mover: Mover,
    private readonly steering: Steering,
  ) {}

  get isHeld(): boolean {
    return this.held !== undefined;
  }

  /** Runs the script's code as a task, then drains. */
  async task(spec: TaskSpec): Promise<void> {
    if (!this.hasMoment && !this.mover.acting) await this.mover.drain();
    await this.make([{ ...spec, run: () => this.mover.world.loop.callback(spec.run) }]);
  }

  /** Waits for the moment of an input. True if the input passes tasks that are ready. */
  async moment(name: string): Promise<boolean> {
    const { mover, steering } = this;
    if (mover.acting) return this.now();
    this.latest = `input ${++this.count} (${name})`;
    const input: Candidate = {
      key: this.latest,
      thread: 'user',
      label: `sim.${name}`,
      needs: [],
      take: async () => {},
    };
    const hesitation = steering.chooser && new Hesitation(mover.world, steering.chooser);
    const scripted = { endMs: mover.world.clock.nowMs + PATIENCE_MS, replies: false, time: false };
    for (;;) {
      const wait = hesitation?.wait ?? scripted;
      const taken = (await steering.takeOne(wait, 'full', input)) as Option;
      if (taken === input) return this.now();
      hesitation?.note(taken, wait);
    }
  }

  /** Takes the millisecond before an input. True if the input passes tasks that are ready. */
  async now(): Promise<boolean> {
    const { mover } = this;
    this.hasMoment = !mover.acting;
    const overtakes = mover.world.loop.ready.length > 0;
    await mover.blink();
    mover.overtaking = overtakes && mover.holds.length === 0;
    return overtakes;
  }

  /** For an input that the test makes itself, at once. If the chooser lets other moves in first, the result makes them. */
  beforeOwnInput(): (() => Promise<void>) | undefined {
    const { steering, mover } = this;
    if (!steering.chooser) return undefined;
    const hesitation = new Hesitation(mover.world, steering.chooser);
    const input = { key: `own input ${++this.ownCount}`, thread: 'user', label: "the test's next input" };
    let { wait } = hesitation;
    const first = steering.interruption(wait, input);
    if (!first) return undefined;
    return async () => {
      await mover.drain();
      let next: Candidate | undefined = first;
      for (let moves = 0; next && moves < MAX_INTERRUPTIONS; moves++) {
        await steering.take(next);
        await mover.drain();
        hesitation.note(next, wait);
        wait = hesitation.wait;
        next = steering.interruption(wait, input);
      }
    };
  }

  /**
   * Makes the moves of an input, then drains. With `hold`, it stops after that many presses and releases.
   * `onInterrupted` is called before the rest of a gesture into which the chooser has let other moves.
   */
  async make(tasks: InputTask[], hold?: number, onInterrupted?: () => void): Promise<void> {
    const { mover, hasMoment, latest } = this;
    const { moves } = this.run.recorder.trace;
    let [strokes, interrupted] = [0, false];
    mover.stopsAtPause = this.steering.chooser !== undefined;
    try {
      for (const [index, task] of tasks.entries()) {
        await mover.gesture(task);
        if (index === tasks.length - 1) break;
        await mover.drain();
        if (task.discrete && ++strokes === hold) {
          this.held = tasks.slice(index + 1);
          break;
        }
        if (interrupted || !hasMoment || !(await this.interrupt(task, strokes))) continue;
        interrupted = true;
        onInterrupted?.();
      }
      this.end();
      await mover.drain();
    } finally {
      const own = moves.findLastIndex(({ actor }) => actor === 'user' || actor === 'script');
      if (hasMoment) this.steering.movesByKey.set(latest, own);
      this.end();
      mover.stopsAtPause = false;
    }
  }

  /** Makes the rest of the gesture that is held. */
  async release(): Promise<void> {
    const rest = this.held ?? [];
    this.held = undefined;
    await this.mover.drain();
    await this.make(rest);
  }

  /** The input is over, or will not be made. */
  end(): void {
    this.mover.overtaking = false;
    this.hasMoment = false;
  }

  /** Lets replies and timers in after a press, or between two clicks. True if any came. */
  private async interrupt({ gap }: InputTask, strokes: number): Promise<boolean> {
    const { mover, steering } = this;
    if (!gap || !steering.chooser || mover.overtaking || mover.world.loop.ready.length > 0) return false;
    const wait = { endMs: mover.world.clock.nowMs + PRESS_MS, replies: true, time: true, inGesture: true };
    if (mover.requests.replies.length === 0 && (mover.world.clock.nextAlarmMs ?? wait.endMs + 1) > wait.endMs)
      return false;
    if (gap === 'key' && !this.run.hearsKeyUp()) return false;
    const rest = { key: `rest ${strokes} of ${this.latest}`, thread: 'user', label: 'the user let go' };
    let moves = 0;
    for (let next = steering.interruption(wait, rest); next; next = steering.interruption(wait, rest)) {
      if (moves++ === 0) mover.transcript?.holdLast(strokes);
      mover.stopsAtPause = false;
      await steering.take(next);
      await mover.drain();
    }
    if (moves > 0) mover.note('release');
    return moves > 0;
  }
}
