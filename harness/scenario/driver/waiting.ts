import type { Wait } from '../../browser/moves/kind';
import { repliesApartFrom } from '../../browser/moves/reply';
import type { Actors } from './actors';
import type { Interruptions } from './interruptions';
import type { ChoiceMode, MoveSelector } from './move-selector';
import type { Mover } from './mover';
import { PATIENCE_MS, Slowness } from './slowness';

export interface SettleLimits extends Pick<Wait, 'except'> {
  /** The most virtual time that may pass. Default: a minute. */
  maxMs?: number;
  /** Ends the wait as soon as it returns true. */
  until?(): boolean;
}

/** Runs the event loop while the scenario waits for time to pass, for the page to come to rest, or for a condition. */
export class Waiting {
  private slowness: Slowness;
  /** True if the last move was a pause, which stops the clock just before a timer so that a reply can arrive there. */
  private paused = false;

  constructor(
    private readonly mover: Mover,
    private readonly actors: Actors,
    private readonly selector: MoveSelector,
    private readonly interruptions: Interruptions,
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

  /** Returns true if the page came to rest, and false if it was still busy when a limit ended the wait. */
  async settle({ until = () => false, ...limits }: SettleLimits = {}): Promise<boolean> {
    const { world } = this.mover;
    const isBusy = (): boolean => world.waiting || this.actors.sleeping;
    const endMs = await this.wait(until, isBusy, 'full', limits);
    if (endMs === undefined) return false;
    // A browser paints a page at rest sooner or later, so the last state counts as painted.
    world.frames.paint();
    return world.clock.nowMs < endMs;
  }

  /** Runs until `holds` is true. It gives up when nothing is left to run, or after a minute. */
  async until(holds: () => boolean, mode: ChoiceMode = 'full'): Promise<void> {
    const isBusy = (): boolean => this.mover.world.clock.nextAlarmMs !== undefined;
    if ((await this.wait(holds, isBusy, mode)) !== undefined) return;
    await (mode === 'full' ? this.interruptions.finishWait() : this.mover.drain());
  }

  /**
   * Makes the next move, and returns false if none is left. Time passes only if `isBusy`, or to let a timer overtake a
   * reply.
   */
  async progress(
    endMs: number,
    isBusy: () => boolean,
    mode: ChoiceMode = 'none',
    except?: Wait['except'],
  ): Promise<boolean> {
    const { mover, slowness } = this;
    if (this.actors.waiting && (await this.actors.wake())) return true;
    const { clock } = mover.world;
    const busy = isBusy();
    const [firstReply] = repliesApartFrom(mover.requests, except);
    const replyWaits = firstReply !== undefined;
    // A wait of the test's own must not run out because the chooser has made a reply slow.
    const stopsTestsClock = replyWaits && mode === 'extra';
    const lastMs = stopsTestsClock ? clock.nowMs + PATIENCE_MS : endMs;
    const time = replyWaits ? !this.paused && slowness.allowsAlarm(lastMs, stopsTestsClock) : busy;
    const pauseMs = replyWaits ? this.selector.chooser?.maxPauseMs : undefined;
    const startMs = clock.nowMs;
    mover.stopsTestsClock = stopsTestsClock;
    const taken = await this.selector.takeOne(
      { endMs: lastMs, replies: true, except, time, pauseMs, pauseBefore: firstReply?.id, stopsTestsClock },
      mode,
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

  /** Returns undefined as soon as `holds` is true. If it never is, returns the time at which the wait runs out. */
  private async wait(
    holds: () => boolean,
    isBusy: () => boolean,
    given: ChoiceMode,
    { except, maxMs = PATIENCE_MS }: SettleLimits = {},
  ): Promise<number | undefined> {
    let endMs = this.mover.world.clock.nowMs + maxMs;
    for (let [mode, isExtended] = [given, false]; !holds(); ) {
      if (await this.progress(endMs, isBusy, mode, except)) continue;
      if (isExtended || this.slowness.ms === 0) return endMs;
      // A slow or failing reply must not use up the minute, or what it starts would be cut short and look like a race.
      [endMs, mode, isExtended] = [endMs + this.slowness.ms, 'none', true];
    }
    return undefined;
  }
}
