import type { InputTask } from '../../browser/input/user';
import type { Candidate } from '../../browser/moves/kind';
import type { Run } from '../run';
import { Hesitation } from './hesitation';
import type { MoveSelector } from './move-selector';
import type { Mover } from './mover';

/** How long a button or a key stays down at most. */
const PRESS_MS = 100;
/** A chain of replies, each of which starts the next request, must not keep an input waiting for ever. */
const MAX_MOVES = 1000;

/**
 * The places inside and around an input where a run normally goes straight on, but a search may let a reply or a timer
 * in.
 */
export class Interruptions {
  private ownInputs = 0;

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
    if (!selector.chooser) return undefined;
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
   * arrive after a click's handler but before React has rendered its update. `before` is called ahead of each such
   * reply.
   */
  async amongTasks(place: string, before?: () => void): Promise<void> {
    const { mover, selector } = this;
    const wait = { endMs: Number.POSITIVE_INFINITY, replies: true, time: false, inGesture: true };
    for (let tasks = 0, task = mover.nextReady; task && selector.chooser; task = mover.nextReady) {
      if (mover.requests.replies.length === 0 || mover.renderIsPaused) return;
      const label = task.actor === 'react' ? "React's next task" : task.label;
      const reply =
        mover.matters(task) && selector.interruption(wait, { key: `task ${tasks} ${place}`, thread: 'tasks', label });
      if (reply) before?.();
      else tasks++;
      await (reply ? selector.take(reply) : mover.move(task));
    }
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
