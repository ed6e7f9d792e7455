import { Conflicts } from './conflicts';
import { Extremes } from './extremes';
import { Nearest } from './nearest';
import { Sampling } from './sampling';
import type { Choice, Picker } from './schedule';
import type { RunFeedback, Strategy } from './strategy';
import { Tree } from './tree';

/**
 * `Conflicts` picks every other run of the first `GUIDED_RUNS`, and after that one in `LATER_EVERY`. Sampling finds
 * more once the simple reversals have been tried, or where all moves touch the same things.
 */
const [GUIDED_RUNS, LATER_EVERY] = [40, 6];
const MAX_UNREAD = 7;
/** One run in this many takes the nearest untried schedule, so that a long search also covers all the simple ones. */
const NEAREST_EVERY = 12;
/** A long search learns from its first runs, and from no run with more options than this in all. */
const [MAX_FEEDBACK, MAX_OPTIONS] = [60, 20_000];

/** Hands out schedules, each once: the nearest first if all fit the budget, and otherwise the likeliest to fail. */
export class Search {
  readonly tree = new Tree();
  private readonly nearest = new Nearest(this.tree);
  private readonly extremes = new Extremes();
  private readonly conflicts = new Conflicts();
  private readonly sampling: Sampling;
  /**
   * The feedback of runs that `Conflicts` has not read yet. It is computed only when needed, which in a small search is
   * never.
   */
  private unread: (() => RunFeedback)[] = [];
  private feedbackCount = 0;
  private turns = 0;
  private estimatedSize = 1;
  private hasTimers = false;

  constructor(
    seed: number,
    private readonly maxRuns: number,
  ) {
    this.sampling = new Sampling(seed, this.conflicts.conflict);
  }

  nextRun(): Picker {
    const { strategy } = this;
    this.tree.beginRun();
    const pick = strategy.nextRun();
    return (options) => {
      if (options.length > 1) return this.tree.choose(options, pick);
      return strategy.sees === 'every step' ? pick(options, () => true) : 0;
    };
  }

  endRun(choices: Choice[], feedback?: () => RunFeedback): void {
    this.tree.endRun();
    this.sampling.note(choices);
    // Knuth's estimate of the size of a tree, from one path through it.
    const size = choices.reduce((product, { options }) => product * options.length, 1);
    this.estimatedSize = Math.max(this.estimatedSize, size);
    this.hasTimers ||= choices.some(({ options }) => options.slice(-3).some(({ thread }) => thread === 'time'));
    const isSmall = choices.reduce((sum, { options }) => sum + options.length, 0) <= MAX_OPTIONS;
    if (feedback && isSmall && this.feedbackCount++ < MAX_FEEDBACK) this.unread.push(feedback);
    // The first few are enough to start from, and each keeps its whole run in memory.
    this.unread.length = Math.min(this.unread.length, MAX_UNREAD);
  }

  private get strategy(): Strategy {
    if (this.estimatedSize <= this.maxRuns) return this.nearest;
    if (!this.hasTimers) this.extremes.noteNoTimers();
    if (this.extremes.left > 0) return this.extremes;
    if (++this.turns % NEAREST_EVERY === 0) return this.nearest;
    for (const feedback of this.unread.splice(0)) this.conflicts.learn(feedback());
    const every = this.turns < GUIDED_RUNS && this.conflicts.tellsMovesApart ? 2 : LATER_EVERY;
    return this.turns % every === 1 && this.conflicts.hasPlans ? this.conflicts : this.sampling;
  }
}
