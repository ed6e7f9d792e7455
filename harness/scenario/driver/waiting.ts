import type { Actors } from './actors';
import type { Mover } from './mover';
import { PATIENCE_MS, Slowness } from './slowness';
import type { Steering } from './steering';

/** Keeps the loop turning while the scenario waits: for a time, for rest, or for a condition. */
export class Waiting {
  private slowness: Slowness;

  constructor(
    private readonly mover: Mover,
    private readonly actors: Actors,
    private readonly steering: Steering,
  ) {
    this.slowness = new Slowness(mover.world);
  }

  beginStep(): void {
    this.mover.beginStep();
    this.slowness = new Slowness(this.mover.world);
  }

  async advance(ms: number): Promise<void> {
    const { clock } = this.mover.world;
    const endMs = clock.nowMs + ms;
    for (;;) {
      while (await this.steering.takeOne({ endMs, replies: false, time: false }, undefined, false));
      if (clock.nowMs >= endMs) return;
      this.mover.passTime(endMs);
    }
  }

  /** True if it came to rest, false if its minute ran out. */
  async settle(): Promise<boolean> {
    const { world } = this.mover;
    const isBusy = (): boolean => world.waiting || this.actors.sleeping;
    const endMs = await this.wait(() => false, isBusy);
    // A page at rest gets painted, whenever that is.
    world.frames.paint();
    return world.clock.nowMs < (endMs as number);
  }

  /** Gives up with nothing left to run, or after a minute. */
  async until(holds: () => boolean): Promise<void> {
    const isBusy = (): boolean => this.mover.world.clock.nextAlarmMs !== undefined;
    if ((await this.wait(holds, isBusy)) === undefined) await this.mover.drain();
  }

  /** Lets the next thing happen. Time passes if `isBusy`, or to let a timer pass a reply. False if nothing is left. */
  async progress(endMs: number, isBusy: () => boolean, choose = false): Promise<boolean> {
    if (await this.actors.wake()) return true;
    const { clock } = this.mover.world;
    const busy = isBusy();
    const replyWaits = this.mover.requests.replies.length > 0;
    const time = replyWaits ? this.slowness.allowsAlarm(endMs) : busy;
    const startMs = clock.nowMs;
    const taken = await this.steering.takeOne({ endMs, replies: true, time }, undefined, choose);
    if (taken?.thread === 'time' && replyWaits) this.slowness.noteAlarm(taken.label, clock.nowMs - startMs);
    if (taken?.optional) this.slowness.noteFault();
    if (taken) return true;
    if (!busy || clock.nowMs >= endMs) return false;
    this.mover.passTime(endMs);
    return true;
  }

  /** Undefined once `holds`. Otherwise, the time at which it would have given up. */
  private async wait(holds: () => boolean, isBusy: () => boolean): Promise<number | undefined> {
    let endMs = this.mover.world.clock.nowMs + PATIENCE_MS;
    for (let choose = true; !holds(); ) {
      if (await this.progress(endMs, isBusy, choose)) continue;
      if (!choose || this.slowness.ms === 0) return endMs;
      // A slow or failing reply must not use up the minute, or what it starts would be cut short and look like a race.
      [endMs, choose] = [endMs + this.slowness.ms, false];
    }
    return undefined;
  }
}
