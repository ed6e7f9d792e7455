import type { Actors } from './actors';
import type { MoveSelector, Say } from './move-selector';
import type { Mover } from './mover';
import { PATIENCE_MS, Slowness } from './slowness';

/** Keeps the loop turning while the scenario waits: for a time, for rest, or for a condition. */
export class Waiting {
  private slowness: Slowness;
  /** Time has stopped short, so that a reply can land there. */
  private paused = false;

  constructor(
    private readonly mover: Mover,
    private readonly actors: Actors,
    private readonly selector: MoveSelector,
  ) {
    this.slowness = new Slowness(mover.world);
  }

  beginStep(): void {
    this.mover.beginStep();
    this.slowness = new Slowness(this.mover.world);
  }

  async advance(ms: number): Promise<void> {
    const { mover } = this;
    const endMs = mover.world.clock.nowMs + ms;
    mover.advancing = true;
    try {
      for (;;) {
        while (await this.selector.takeOne({ endMs, replies: false, time: false }, 'none'));
        if (mover.world.clock.nowMs >= endMs) return;
        mover.passTime(endMs);
      }
    } finally {
      mover.advancing = false;
    }
  }

  /** True if it came to rest, false if its minute ran out. */
  async settle(): Promise<boolean> {
    const { world } = this.mover;
    const isBusy = (): boolean => world.waiting || this.actors.sleeping;
    const endMs = await this.wait(() => false, isBusy, 'full');
    // A page at rest gets painted, whenever that is.
    world.frames.paint();
    return world.clock.nowMs < (endMs as number);
  }

  /** Gives up with nothing left to run, or after a minute. */
  async until(holds: () => boolean, say: Say = 'full'): Promise<void> {
    const isBusy = (): boolean => this.mover.world.clock.nextAlarmMs !== undefined;
    if ((await this.wait(holds, isBusy, say)) === undefined) await this.mover.drain();
  }

  /** Lets the next thing happen. Time passes if `isBusy`, or to let a timer pass a reply. False if nothing is left. */
  async progress(endMs: number, isBusy: () => boolean, say: Say = 'none'): Promise<boolean> {
    const { mover, slowness } = this;
    if (this.actors.waiting && (await this.actors.wake())) return true;
    const { clock } = mover.world;
    const busy = isBusy();
    const replyWaits = mover.requests.replies.length > 0;
    // A wait of the test's own must not run out because the chooser has made a reply slow.
    const stopsTestsClock = replyWaits && say === 'extra';
    const lastMs = stopsTestsClock ? clock.nowMs + PATIENCE_MS : endMs;
    const time = replyWaits ? !this.paused && slowness.allowsAlarm(lastMs, stopsTestsClock) : busy;
    const pauseMs = replyWaits ? this.selector.chooser?.maxPauseMs : undefined;
    const startMs = clock.nowMs;
    mover.stopsTestsClock = stopsTestsClock;
    const taken = await this.selector.takeOne(
      { endMs: lastMs, replies: true, time, pauseMs, pauseBefore: mover.requests.replies[0]?.id, stopsTestsClock },
      say,
    );
    mover.stopsTestsClock = false;
    this.paused = taken?.thread === 'pause';
    if (replyWaits && (taken?.thread === 'time' || this.paused))
      slowness.noteAlarm(taken?.label ?? '', clock.nowMs - startMs);
    if (taken?.optional) slowness.noteFault();
    if (taken) return true;
    if (!busy || clock.nowMs >= endMs) return false;
    mover.passTime(endMs);
    return true;
  }

  /** Undefined once `holds`. Otherwise, the time at which it would have given up. */
  private async wait(holds: () => boolean, isBusy: () => boolean, given: Say): Promise<number | undefined> {
    let endMs = this.mover.world.clock.nowMs + PATIENCE_MS;
    for (let [say, isExtended] = [given, false]; !holds(); ) {
      if (await this.progress(endMs, isBusy, say)) continue;
      if (isExtended || this.slowness.ms === 0) return endMs;
      // A slow or failing reply must not use up the minute, or what it starts would be cut short and look like a race.
      [endMs, say, isExtended] = [endMs + this.slowness.ms, 'none', true];
    }
    return undefined;
  }
}
