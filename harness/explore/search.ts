import { Nearest } from './nearest';
import { Pct } from './pct';
import type { Choice, Picker } from './schedule';
import type { Strategy } from './strategy';
import { Tree } from './tree';

/** The nearest schedules get this many runs to themselves before sampling begins. */
const HEAD_START = 12;

/** Hands out schedules, each once: the nearest first, and every other one sampled if they will not all fit the budget. */
export class Search {
  readonly tree = new Tree();
  readonly nearest = new Nearest(this.tree);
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
    const samples = this.estimatedSize > this.maxRuns && this.runs >= Math.min(HEAD_START, this.maxRuns / 2);
    return samples && this.runs % 2 === 1 ? this.sampler : this.nearest;
  }
}
