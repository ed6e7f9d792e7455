import type { InputTask } from '../../browser/input/user';
import type { TaskSpec } from '../../browser/loop/event-loop';
import type { Candidate } from '../../browser/moves/kind';
import type { Option } from '../../search/chooser';
import type { Run } from '../run';
import { Hesitation } from './hesitation';
import type { Interruptions } from './interruptions';
import type { MoveSelector } from './move-selector';
import type { Mover } from './mover';
import { PATIENCE_MS } from './slowness';

const LEFT_TASKS =
  'In this schedule a step ended before its last tasks had run, so that the next input could overtake them. What the ' +
  'scenario read from the page between those two steps was not final yet.';

/** Decides when each input of the scenario happens, and runs its tasks. */
export class Inputs {
  /** The key of the latest input's option, such as `input 2 (click)`. */
  latest = '';
  /** True after `sim.lenient()`. */
  isLenient = false;
  private count = 0;
  private hasMoment = false;
  /** The remaining tasks of an input that the scenario made with `hold`. */
  held: InputTask[] | undefined;

  constructor(
    private readonly run: Pick<Run, 'recorder' | 'options' | 'advisers'>,
    private readonly mover: Mover,
    private readonly selector: MoveSelector,
    private readonly interruptions: Interruptions,
  ) {}

  /** Runs code of the scenario, such as a render, as a task. Then it runs the tasks that this made ready. */
  async task(spec: TaskSpec): Promise<void> {
    if (!this.hasMoment && !this.mover.acting) await this.mover.drain();
    // In a search this step ends where React pauses its render, so a script that repeats the search must end it there
    // too.
    this.mover.stopsAtPause = Object.keys(this.run.options.yields).length > 0;
    await this.make([{ ...spec, run: () => this.mover.world.loop.callback(spec.run) }]);
  }

  /**
   * Lets other moves happen until it is this input's turn. Returns true if the input overtakes tasks that are ready.
   */
  async moment(name: string): Promise<boolean> {
    const { mover, selector } = this;
    if (mover.acting) return this.now();
    this.latest = `input ${++this.count} (${name})`;
    const input: Candidate = {
      key: this.latest,
      thread: 'user',
      label: `sim.${name}`,
      needs: [],
      take: async () => {},
    };
    if (mover.nextInputKey) return this.now();
    const hesitation = selector.chooser && new Hesitation(mover.world, selector.chooser, input.key);
    const scripted = { endMs: mover.world.clock.nowMs + PATIENCE_MS, replies: false, time: false };
    for (;;) {
      const wait = hesitation?.wait ?? scripted;
      const taken = (await selector.takeOne(wait, 'full', input)) as Option;
      if (taken === input) return this.now();
      hesitation?.note(taken, wait);
    }
  }

  /**
   * Starts an input at once, after the millisecond that each input takes. Returns true if it overtakes tasks that are
   * ready.
   */
  async now(): Promise<boolean> {
    const { mover } = this;
    this.hasMoment = !mover.acting;
    const overtakes = mover.world.loop.ready.length > 0;
    await mover.takeMillisecond();
    mover.overtaking = overtakes && mover.holds.length === 0;
    return overtakes;
  }

  /**
   * Runs the tasks of an input, and then those that they made ready. With `hold`, it stops after that many presses and
   * releases. If the chooser lets a reply or a timer in between a press and its release, `onInterrupted` is called
   * before the release.
   */
  async make(tasks: InputTask[], hold?: number, onInterrupted?: () => void): Promise<void> {
    const { mover, hasMoment, latest, interruptions } = this;
    const { moves } = this.run.recorder.trace;
    let [strokes, isOpen] = [0, hasMoment && this.selector.chooser !== undefined];
    mover.stopsAtPause ||= this.selector.chooser !== undefined;
    const isRender = !hasMoment && !mover.acting && tasks[0]?.actor === 'script';
    const overtaking = hasMoment ? this.takeNextInputKey() : undefined;
    try {
      for (const [index, task] of tasks.entries()) {
        await mover.gesture(task);
        if (index === tasks.length - 1) break;
        const isHeld = (task.discrete || task.gap) && ++strokes === hold;
        if (this.overtakesWaitingTasks(task) && !isHeld) continue;
        if (isOpen && !isHeld && task.gap && (await interruptions.inGesture(latest, strokes, task.gap))) {
          isOpen = false;
          onInterrupted?.();
        }
        await mover.drain();
        this.held = isHeld ? tasks.slice(index + 1) : this.held;
        if (isHeld) break;
      }
      this.end();
      if (hasMoment) await interruptions.amongTasks(`after ${latest}`);
      if (isRender) await interruptions.finishRender();
      else if (!mover.nextInputKey) await mover.drain();
    } finally {
      const own = moves.findLastIndex(({ actor }) => actor === 'user' || actor === 'script');
      if (hasMoment) this.selector.movesByKey.set(latest, own);
      if (overtaking) this.selector.movesByKey.set(overtaking, own);
      this.end();
      mover.stopsAtPause = false;
    }
  }

  /** Called when an input begins. If a step has left its tasks for this input to overtake, returns that option's key. */
  takeNextInputKey(): string | undefined {
    const key = this.mover.nextInputKey;
    this.mover.nextInputKey = undefined;
    if (key) this.run.advisers.push(() => [LEFT_TASKS]);
    return key;
  }

  /** Makes the rest of the gesture that is held. */
  async release(): Promise<void> {
    const rest = this.held ?? [];
    this.held = undefined;
    await this.mover.drain();
    await this.make(rest);
  }

  /** Whether the gesture goes on ahead of the tasks that wait, as it does after a touchpad's tap or on a busy page. */
  private overtakesWaitingTasks({ gap, leadsOn }: InputTask): boolean {
    const { mover } = this;
    const { loop, detours } = mover.world;
    if ((gap !== 'button' && !leadsOn) || mover.overtaking || mover.holds.length > 0) return false;
    const waiting = loop.ready.filter((task) => mover.matters(task));
    const needs = waiting.map(({ actor }) => (actor === 'react' ? 'react' : 'timers'));
    const label = 'the rest of the input came before the tasks that waited';
    return waiting.length > 0 && detours.take('input is quick', label, needs, { kind: 'early' });
  }

  /** Call this when the input is over, or will not be made. */
  end(): void {
    this.mover.overtaking = false;
    this.hasMoment = false;
  }
}
