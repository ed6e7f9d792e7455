import type { InputTask } from '../../browser/input/user';
import type { Task } from '../../browser/loop/event-loop';
import type { Candidate, Wait } from '../../browser/moves/kind';
import { extraSince, type Option } from '../../search/chooser';
import type { VersionedChange } from '../../search/versions';
import type { Run } from '../run';
import { Hesitation } from './hesitation';
import type { MoveSelector } from './move-selector';
import type { Mover } from './mover';

/** How long a button or a key stays down at most. */
const PRESS_MS = 100;
/** A chain of replies, each of which starts the next request, must not keep an input waiting for ever. */
const MAX_MOVES = 1000;

const REPLIES: Wait = { endMs: Number.POSITIVE_INFINITY, replies: true, time: false, inGesture: true };
const NOTHING: Wait = { ...REPLIES, replies: false };

const optionOf = ({ actor, label }: Task, key: string): Option => ({
  key,
  thread: 'tasks',
  subject: actor,
  label: actor === 'react' ? "React's next task" : label,
});

/**
 * The places inside and around an input where a run normally goes straight on, but a search may let a reply or a timer
 * in.
 */
export class Interruptions {
  private ownInputs = 0;
  private stepsEnded = 0;

  constructor(
    private readonly run: Pick<Run, 'hearsKeyUp'>,
    private readonly mover: Mover,
    private readonly selector: MoveSelector,
  ) {}

  /**
   * Called before an input that the test makes with user-event and not with `sim`. If the chooser wants other moves to
   * come first, this returns a function that makes them.
   */
  beforeOwnInput(): (() => Promise<void>) | undefined {
    const { selector, mover } = this;
    if (!selector.chooser || mover.nextInputKey) return undefined;
    const input = { key: `own input ${++this.ownInputs}`, thread: 'user', label: "the test's next input" };
    const hesitation = new Hesitation(mover.world, selector.chooser, input.key);
    let { wait } = hesitation;
    const first = selector.interruption(wait, input);
    if (!first) return undefined;
    return async () => {
      await mover.drain();
      let next: Candidate | undefined = first;
      for (let moves = 0; next && moves < MAX_MOVES; moves++) {
        await selector.take(next);
        await mover.drain();
        hesitation.note(next, wait);
        wait = hesitation.wait;
        next = selector.interruption(wait, input);
      }
    };
  }

  /**
   * Runs the tasks that an input has posted, and lets the chooser put a reply before each. For example, a reply may
   * arrive after a click's handler but before React has rendered its update. Once the input is over, the chooser may
   * also leave the remaining tasks for the next input to overtake. In the middle of an input, `before` is given, and is
   * called ahead of each reply.
   */
  async amongTasks(place: string, before?: () => void): Promise<void> {
    const { mover, selector } = this;
    let since: VersionedChange | undefined;
    for (let tasks = 0, task = mover.nextReady; task && selector.chooser; task = mover.nextReady) {
      if (mover.renderIsPaused) return;
      const usual = optionOf(task, `task ${tasks} ${place}`);
      const nextInput = before ? [] : this.nextInput(task, usual);
      const hasReplies = mover.requests.replies.length > 0;
      if (!hasReplies && before) return;
      // Version 2 offered nothing more from the first task at which no reply was waiting.
      if (!hasReplies) since = 'input before left tasks';
      const other =
        (hasReplies || nextInput.length > 0) &&
        mover.matters(task) &&
        selector.interruption(REPLIES, usual, nextInput, since);
      if (other) before?.();
      else tasks++;
      await (other ? selector.take(other) : mover.move(task));
      if (mover.nextInputKey) return;
    }
  }

  /** Runs the tasks that are ready at the end of `sim.until`, unless the chooser leaves some for the next input to overtake. */
  async finishWait(): Promise<void> {
    const { mover } = this;
    for (let task = mover.nextReady; task; task = mover.nextReady) {
      const leave = this.askToLeaveTasks();
      if (leave) return void leave();
      await mover.move(task);
    }
  }

  /**
   * As `finishWait`, for a step such as `sim.render`. React's own tasks always run, because their effects attach the
   * listeners that the next step relies on. A pasted script begins after the render, so this is a detour, which the
   * script can name in its options.
   */
  async finishRender(): Promise<void> {
    const { mover, selector } = this;
    const { loop, detours } = mover.world;
    const mayWait = (task: Task): boolean =>
      mover.matters(task) && !task.late && !task.ofTheTest && !loop.ready.some(({ actor }) => actor === 'react');
    for (let task = mover.nextReady; task && !mover.stopsBefore(task); task = mover.nextReady) {
      const [name, label] = ['input before a task of the render', `the next input came before ${task.label} ran`];
      const more = { subject: task.label, since: 'input before left tasks' } as const;
      if (mover.holds.length === 0 && mayWait(task) && detours.take(name, label, 'timers', more)) {
        if (selector.chooser) mover.nextInputKey = name;
        return;
      }
      await mover.move(task);
    }
  }

  /**
   * Asks whether the scenario goes on now, so that its next input comes before the task that is ready. If so, returns
   * a function that must be called just before it goes on.
   */
  askToLeaveTasks(): (() => unknown) | undefined {
    const { mover, selector } = this;
    const task = mover.nextReady;
    if (!task || !selector.chooser || !mover.matters(task) || mover.renderIsPaused) return undefined;
    const usual = optionOf(task, `task ${++this.stepsEnded} after a step`);
    const nextInput = this.nextInput(task, usual);
    return nextInput.length > 0 ? selector.interruption(NOTHING, usual, nextInput)?.take : undefined;
  }

  /** The option that lets the next input overtake `task` and all that is ready behind it, if `vary` allows that. */
  private nextInput(task: Task, { key: place }: Option): Candidate[] {
    const { mover } = this;
    const waiting = mover.world.loop.ready.filter((other) => mover.matters(other));
    const isAllowed = waiting.every(({ actor }) => mover.vary.includes(actor === 'react' ? 'react' : 'timers'));
    // A task that a search can hold back is overtaken in that way, and the test's own waits are no part of the app.
    if (!isAllowed || task.late || task.ofTheTest) return [];
    const key = `next input before ${place}`;
    const take = async (): Promise<void> => {
      mover.nextInputKey = key;
    };
    return [
      { key, thread: 'user', label: 'the next input', needs: [], ...extraSince('input before left tasks'), take },
    ];
  }

  /** Lets replies and timers in after a press, or between two clicks. Returns true if any came. */
  async inGesture(input: string, strokes: number, gap: InputTask['gap']): Promise<boolean> {
    const { mover, selector } = this;
    const { clock, loop } = mover.world;
    let moves = 0;
    const hold = (): void => {
      if (moves++ === 0 && mover.stepLog?.lastInput) mover.stepLog.lastInput.hold = strokes;
    };
    if (mover.overtaking) return false;
    await this.amongTasks(`after ${strokes} of ${input}`, hold);
    await mover.drain();
    const wait = { endMs: clock.nowMs + PRESS_MS, replies: true, time: true, inGesture: true };
    const othersWait = mover.requests.replies.length > 0 || (clock.nextAlarmMs ?? wait.endMs + 1) <= wait.endMs;
    const rest = { key: `rest after ${strokes} of ${input}`, thread: 'user', label: 'the user let go' };
    const isOpen = othersWait && loop.ready.length === 0 && (gap === 'button' || this.run.hearsKeyUp());
    for (let next = isOpen && selector.interruption(wait, rest); next; next = selector.interruption(wait, rest)) {
      hold();
      mover.stopsAtPause = false;
      await selector.take(next);
      await mover.drain();
    }
    if (moves > 0) mover.note('release');
    return moves > 0;
  }
}
