import { seededRandom } from '../trace/random';
import type { Option } from './chooser';
import { firstOpen, isException, type Steering, type Strategy } from './strategy';

/** How often a run lets something pass a ready task, or takes an exception. A run full of either shows little. */
const ODDS = [0, 0.1, 0, 0.3];

/**
 * Partial-order sampling (Yuan, Yang and Gu, 2018). Each option draws a priority when it appears, and the highest goes
 * first. It draws anew only after a move that conflicts with it, so unrelated moves do not change its chances.
 */
export class Sampling implements Strategy {
  private readonly random: () => number;
  private runs = 0;

  constructor(
    seed: number,
    private readonly conflict: (key: string, other: string) => boolean,
  ) {
    this.random = seededRandom(seed);
  }

  nextRun(): Steering {
    const { random } = this;
    const odds = ODDS[this.runs % ODDS.length] as number;
    // Without new draws a reply stays slow for long, which some races need.
    const drawsAnew = this.runs++ % 3 === 1;
    const priorities = new Map<string, number>();
    const draw = ({ key, thread, newer }: Option): number => {
      const usual = thread === 'tasks' ? random() >= odds : !(newer && thread === 'time') || random() < 0.25 + odds;
      const priority = thread === 'tasks' && usual ? 2 : random() - (usual || thread === 'tasks' ? 0 : 1);
      priorities.set(key, priority);
      return priority;
    };
    return (options, isOpen) => {
      const exceptions: number[] = [];
      let [best, highest] = [-1, -1];
      for (const [index, option] of options.entries()) {
        if (isException(options, index)) exceptions.push(index);
        else if (isOpen(index) && (priorities.get(option.key) ?? draw(option)) > highest) {
          [best, highest] = [index, priorities.get(option.key) as number];
        }
      }
      const rare = random() < odds ? exceptions[Math.floor(random() * exceptions.length)] : undefined;
      const taken = firstOpen(options, isOpen, rare ?? -1, best);
      const { key } = options[taken] as Option;
      if (drawsAnew) for (const other of options) if (this.conflict(key, other.key)) priorities.delete(other.key);
      return taken;
    };
  }
}
