import { Extremes } from './extremes';
import { Nearest } from './nearest';
import { Pct } from './pct';
import type { Choice, Picker } from './schedule';
import type { Strategy } from './strategy';
import { Tree } from './tree';

/** The schedules with one pair out of order get up to this many runs to themselves before sampling begins. */
const HEAD_START = 8;
/** After that, the nearest schedule has one run in this many, or in two while any of those is left. */
const NEAREST_EVERY = 3;

/** Hands out schedules, each once: the nearest first, and sampled ones between them if they will not all fit the budget. */
export class Search {
  readonly tree = new Tree();
  readonly nearest = new Nearest(this.tree);
  private readonly extremes = new Extremes();
  private readonly sampler: Strategy;
  private runs = 0;
  private estimatedSize = 1;

  constructor(
    seed: number,
    private readonly maxRuns: number,
  ) {
    this.sampler = new Pct(seed);
  }

  nextRun(strategy: Strategy = this.strategy): Picker {
    this.runs++;
    this.tree.beginRun();
    const steering = strategy.nextRun();
    return (options) => (options.length > 1 ? this.tree.choose(options, steering) : 0);
  }

  endRun(choices: Choice[]): void {
    this.tree.endRun();
    // Knuth's estimate of the size of a tree, from one path through it.
    const size = choices.reduce((product, { options }) => product * options.length, 1);
    this.estimatedSize = Math.max(this.estimatedSize, size);
  }

  private get strategy(): Strategy {
    if (this.estimatedSize <= this.maxRuns) return this.nearest;
    if (this.runs < Math.min(HEAD_START, this.maxRuns / 2) && this.nearest.nextCost <= 1) return this.nearest;
    if (this.extremes.left > 0) return this.extremes;
    return this.runs % (this.nearest.nextCost <= 1 ? 2 : NEAREST_EVERY) === 0 ? this.nearest : this.sampler;
  }
}
