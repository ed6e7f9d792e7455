import type { World } from '../../browser/loop/world';
import { checkRelease } from '../../react/libraries/libraries';
import { wrapTimers } from '../../react/libraries/library-timers';

export interface WaitOptions {
  /** A runner's wait sets its timeout first. That of Testing Library's `waitFor` is known by its name. */
  source: 'runner' | 'waitFor' | 'other library';
  /** Called in the task in which the wait matches. */
  onMatch(): void;
}

/** What a wait has to know about the replies that the schedule holds. */
export interface HeldReplies {
  /** How many have been released because the test could not go on without them. */
  readonly releases: number;
  /** Whether one is pending that has to stay held, even if a wait needs it. */
  readonly keepsOne: boolean;
  releaseOne(): boolean;
}

interface OpenWait {
  /** Makes it time out. */
  giveUp?(): void;
  isStarved?: boolean;
}

/** The test's open waits, such as `findByText`. None of them may time out only because the schedule holds a reply. */
export class TestWaits {
  private readonly open = new Set<OpenWait>();
  private hasSkipped = false;

  constructor(
    private readonly world: World,
    private readonly held: HeldReplies,
  ) {}

  get areOpen(): boolean {
    return this.open.size > 0;
  }

  /** Starts a wait whose timeout releases a held reply and starts again. The first wait to be starved resolves instead. */
  async run<T>(start: () => Promise<T>, { source, onMatch }: WaitOptions): Promise<T> {
    const { held, open } = this;
    const { setTimeout } = globalThis;
    const wait: OpenWait = {};
    let timer: NodeJS.Timeout | undefined;
    const restore = wrapTimers((giveUp, ms) => {
      if (source !== 'runner' && giveUp?.name !== 'handleTimeout') return undefined;
      restore();
      wait.giveUp = giveUp;
      let seen = held.releases;
      const handleTimeout = (): void => {
        if (!open.has(wait)) return;
        if (held.keepsOne) this.starve();
        else if (seen === held.releases && !held.releaseOne()) giveUp();
        else timer = this.ownTimers(() => setTimeout(handleTimeout, ms));
        seen = held.releases;
      };
      return handleTimeout;
    });
    open.add(wait);
    try {
      const waiting = source === 'other library' ? start() : this.ownTimers(start);
      restore();
      if (source === 'waitFor' && !wait.giveUp)
        checkRelease('@testing-library/dom', '*', 'the timeout of waitFor was not found');
      const result = await waiting;
      onMatch();
      return result;
    } catch (error) {
      if (!wait.isStarved || this.hasSkipped) throw error;
      this.hasSkipped = true;
      return undefined as T;
    } finally {
      restore();
      open.delete(wait);
      if (timer) clearTimeout(timer);
    }
  }

  /** Whether `starve` would end a wait. */
  get canStarve(): boolean {
    return [...this.open].some(({ giveUp, isStarved }) => giveUp && !isStarved);
  }

  /** Ends the open waits now, because the reply that they need will not come. */
  starve(): void {
    for (const wait of this.open) {
      if (!wait.isStarved) wait.giveUp?.();
      wait.isStarved = true;
    }
  }

  /** Notes that the timers which `set` sets are not the app's. */
  private ownTimers<T>(set: () => T): T {
    const { lastId, timers, version } = this.world;
    const result = set();
    if (version.has('waits own their timers')) timers.giveToTheTest(lastId);
    return result;
  }
}
