import { Conflicts } from './conflicts';
import { Extremes } from './extremes';
import { Nearest } from './nearest';
import { Sampling } from './sampling';
import type { Choice, Picker } from './schedule';
import type { Lesson, Strategy } from './strategy';
import { Tree } from './tree';

/** Whose turn it is, once the extremes have had theirs. */
const TURNS = ['conflicts', 'sampling', 'conflicts', 'sampling', 'conflicts', 'sampling', 'nearest'] as const;
/** A long search learns from its first runs, and from no run with more options than this in all. */
const [MAX_LESSONS, MAX_OPTIONS] = [60, 20_000];

/** Hands out schedules, each once: the nearest first if all fit the budget, and otherwise the likeliest to fail. */
export class Search {
  readonly tree = new Tree();
  readonly nearest = new Nearest(this.tree);
  private readonly extremes = new Extremes();
  private readonly conflicts = new Conflicts();
  private readonly sampling: Strategy;
  /** Read only when they are needed, which in a small search is never. */
  private unread: (() => Lesson)[] = [];
  private lessons = 0;
  private turns = 0;
  private estimatedSize = 1;
  private hasTimers = false;

  constructor(
    seed: number,
    private readonly maxRuns: number,
  ) {
    this.sampling = new Sampling(seed, this.conflicts.conflict);
  }

  nextRun(strategy: Strategy = this.strategy): Picker {
    this.tree.beginRun();
    const steering = strategy.nextRun();
    const { sees } = strategy;
    return (options) => {
      if (options.length > 1) return this.tree.choose(options, steering);
      return sees === 'every step' ? steering(options, () => true) : 0;
    };
  }

  endRun(choices: Choice[], lesson?: () => Lesson): void {
    this.tree.endRun();
    // Knuth's estimate of the size of a tree, from one path through it.
    const size = choices.reduce((product, { options }) => product * options.length, 1);
    this.estimatedSize = Math.max(this.estimatedSize, size);
    this.hasTimers ||= choices.some(({ options }) => options.slice(-3).some(({ thread }) => thread === 'time'));
    const isSmall = choices.reduce((sum, { options }) => sum + options.length, 0) <= MAX_OPTIONS;
    if (lesson && isSmall && this.lessons++ < MAX_LESSONS) this.unread.push(lesson);
    // The first few are enough to start from, and each holds its run.
    this.unread.length = Math.min(this.unread.length, TURNS.length);
  }

  private get strategy(): Strategy {
    if (this.estimatedSize <= this.maxRuns) return this.nearest;
    if (!this.hasTimers) this.extremes.noteNoTimers();
    if (this.extremes.left > 0) return this.extremes;
    const turn = TURNS[this.turns++ % TURNS.length];
    if (turn === 'nearest') return this.nearest;
    for (const lesson of this.unread.splice(0)) this.conflicts.learn(lesson());
    return turn === 'conflicts' && this.conflicts.hasPlans ? this.conflicts : this.sampling;
  }
}
