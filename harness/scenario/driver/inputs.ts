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

/** Finds the moment for each input of the scenario, and makes it. */
export class Inputs {
  /** The latest input, as an option's key. */
  latest = '';
  private count = 0;
  private hasMoment = false;
  /** What is left of a gesture that the script holds. */
  private held: InputTask[] | undefined;

  constructor(
    private readonly run: Pick<Run, 'recorder' | 'options'>,
    private readonly mover: Mover,
    private readonly selector: MoveSelector,
    private readonly interruptions: Interruptions,
  ) {}

  get isHeld(): boolean {
    return this.held !== undefined;
  }

  /** Runs the script's code as a task, then drains. */
  async task(spec: TaskSpec): Promise<void> {
    if (!this.hasMoment && !this.mover.acting) await this.mover.drain();
    // A search leaves such a step where React pauses, and so does the script that repeats it.
    this.mover.stopsAtPause = Object.keys(this.run.options.yields).length > 0;
    await this.make([{ ...spec, run: () => this.mover.world.loop.callback(spec.run) }]);
  }

  /** Waits for the moment of an input. True if the input passes tasks that are ready. */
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
    const hesitation = selector.chooser && new Hesitation(mover.world, selector.chooser, input.key);
    const scripted = { endMs: mover.world.clock.nowMs + PATIENCE_MS, replies: false, time: false };
    for (;;) {
      const wait = hesitation?.wait ?? scripted;
      const taken = (await selector.takeOne(wait, 'full', input)) as Option;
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

  /**
   * Makes the moves of an input, then drains. With `hold`, it stops after that many presses and releases.
   * `onInterrupted` is called before the rest of a gesture into which the chooser has let other moves.
   */
  async make(tasks: InputTask[], hold?: number, onInterrupted?: () => void): Promise<void> {
    const { mover, hasMoment, latest, interruptions } = this;
    const { moves } = this.run.recorder.trace;
    let [strokes, isOpen] = [0, hasMoment && this.selector.chooser !== undefined];
    mover.stopsAtPause ||= this.selector.chooser !== undefined;
    try {
      for (const [index, task] of tasks.entries()) {
        await mover.gesture(task);
        if (index === tasks.length - 1) break;
        const isHeld = (task.discrete || task.gap) && ++strokes === hold;
        if (this.isHurried(task) && !isHeld) continue;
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
      await mover.drain();
    } finally {
      const own = moves.findLastIndex(({ actor }) => actor === 'user' || actor === 'script');
      if (hasMoment) this.selector.movesByKey.set(latest, own);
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

  /** Whether the gesture goes on ahead of the tasks that wait, as it does after a touchpad's tap or on a busy page. */
  private isHurried({ gap, leadsOn }: InputTask): boolean {
    const { mover } = this;
    const { loop, detours } = mover.world;
    if ((gap !== 'button' && !leadsOn) || mover.overtaking || mover.holds.length > 0) return false;
    const waiting = loop.ready.filter((task) => mover.matters(task));
    const needs = waiting.map(({ actor }) => (actor === 'react' ? 'react' : 'timers'));
    const label = 'the rest of the input came before the tasks that waited';
    return waiting.length > 0 && detours.take('input is quick', label, needs, { kind: 'early' });
  }

  /** The input is over, or will not be made. */
  end(): void {
    this.mover.overtaking = false;
    this.hasMoment = false;
  }
}
