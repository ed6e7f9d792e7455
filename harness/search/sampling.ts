import { seededRandom } from '../trace/random';
import type { Option } from './chooser';
import type { Choice } from './schedule';
import { firstOpen, isException, type RunPicker, type Strategy } from './strategy';

/**
 * For each run in turn, the chance that a move overtakes a ready task or that an exception is taken. The chances are
 * low, because a run that is full of either shows little.
 */
const ODDS = [0, 0.1, 0, 0.3];

/** How deep the orders of moves are remembered. Further down, two runs are seldom alike. */
const MAX_DEPTH = 12;
const MANY = 1e9;

/** How many runs began with the same moves, whatever tasks came between those. */
interface Order {
  runs: number;
  next: Map<string, Order>;
}

const isNamed = ({ thread }: Option): boolean => !/^(tasks|pause|detour)$/.test(thread);

/**
 * Partial-order sampling (Yuan, Yang and Gu, 2018). Each option draws a priority when it appears, and the highest goes
 * first. It draws anew only after a move that conflicts with it, so unrelated moves do not change its chances.
 * Among the first moves of a run it prefers those that fewer runs have made there.
 */
export class Sampling implements Strategy {
  private readonly random: () => number;
  private readonly orders: Order = { runs: 0, next: new Map() };
  private runs = 0;

  constructor(
    seed: number,
    private readonly conflict: (key: string, other: string) => boolean,
  ) {
    this.random = seededRandom(seed);
  }

  /** Counts the order of a run's first moves. Call it for every run, whichever strategy picked them. */
  note(choices: Choice[]): void {
    let order = this.orders;
    const named = choices.map(({ options, taken }) => options[taken] as Option).filter(isNamed);
    for (const { key } of named.slice(0, MAX_DEPTH)) {
      const next = order.next.get(key) ?? { runs: 0, next: new Map() };
      order.next.set(key, next);
      next.runs++;
      order = next;
    }
  }

  nextRun(): RunPicker {
    const { random } = this;
    const odds = ODDS[this.runs % ODDS.length] as number;
    // Without new draws a reply stays slow for long, which some races need.
    const drawsAnew = this.runs++ % 3 === 1;
    const priorities = new Map<string, number>();
    const draw = ({ key, thread, extra }: Option): number => {
      const usual = thread === 'tasks' ? random() >= odds : !(extra && thread === 'time') || random() < 0.25 + odds;
      const priority = thread === 'tasks' && usual ? 2 : random() - (usual || thread === 'tasks' ? 0 : 1);
      priorities.set(key, priority);
      return priority;
    };
    let order: Order | undefined = this.orders;
    return (options, isOpen) => {
      const exceptions: number[] = [];
      let [best, highest] = [-1, Number.NEGATIVE_INFINITY];
      for (const [index, option] of options.entries()) {
        if (isException(options, index)) exceptions.push(index);
        else if (isOpen(index)) {
          const priority = priorities.get(option.key) ?? draw(option);
          const score = priority < 0 ? -MANY : priority - (order?.next.get(option.key)?.runs ?? 0);
          if (score > highest) [best, highest] = [index, score];
        }
      }
      const rare = random() < odds ? exceptions[Math.floor(random() * exceptions.length)] : undefined;
      const taken = firstOpen(options, isOpen, rare ?? -1, best);
      const { key } = options[taken] as Option;
      if (isNamed(options[taken] as Option)) order = order?.next.get(key);
      if (drawsAnew) for (const other of options) if (this.conflict(key, other.key)) priorities.delete(other.key);
      return taken;
    };
  }
}
