import type { InputTask } from '../../browser/input/user';
import type { TaskSpec } from '../../browser/loop/event-loop';
import type { Candidate } from '../../browser/moves/kind';
import type { Run } from '../run';
import type { Mover } from './mover';
import { PATIENCE_MS } from './slowness';
import type { Steering } from './steering';

/** Finds the moment for each input of the scenario, and makes it. */
export class Inputs {
  private count = 0;
  /** The input whose moment has come. */
  private key: string | undefined;

  constructor(
    private readonly run: Pick<Run, 'recorder'>,
    private readonly mover: Mover,
    private readonly steering: Steering,
  ) {}

  /** Runs the script's code as a task, then drains. */
  async task(spec: TaskSpec): Promise<void> {
    if (!this.key && !this.mover.acting) await this.mover.drain();
    await this.make([{ ...spec, run: () => this.mover.world.loop.callback(spec.run) }]);
  }

  /** Waits for the moment of an input. True if the input passes tasks that are ready. */
  async moment(name: string): Promise<boolean> {
    const { mover, steering } = this;
    const { clock, loop } = mover.world;
    if (!mover.acting) {
      const key = `input ${++this.count} (${name})`;
      const input: Candidate = { key, thread: 'user', label: `sim.${name}`, needs: [], take: async () => {} };
      const patient = steering.chooser !== undefined;
      const endMs = clock.nowMs + (steering.chooser?.maxPauseMs ?? PATIENCE_MS);
      while ((await steering.takeOne({ endMs, replies: patient, time: patient }, input)) !== input);
      this.key = key;
    }
    const overtakes = loop.ready.length > 0;
    await mover.blink();
    mover.overtaking = overtakes && mover.holds.length === 0;
    return overtakes;
  }

  /** Makes the moves of an input, then drains. */
  async make(tasks: InputTask[]): Promise<void> {
    const { mover, key } = this;
    const { moves } = this.run.recorder.trace;
    mover.stopsAtPause = this.steering.chooser !== undefined;
    try {
      await mover.gesture(tasks).finally(() => {
        const own = moves.findLastIndex(({ actor }) => actor === 'user' || actor === 'script');
        if (key) this.steering.movesByKey.set(key, own);
        this.end();
      });
      await mover.drain();
    } finally {
      mover.stopsAtPause = false;
    }
  }

  /** The input is over, or will not be made. */
  end(): void {
    this.mover.overtaking = false;
    this.key = undefined;
  }
}
