import { seededRandom } from '../trace/random';
import type { Option } from './chooser';
import type { Steering, Strategy } from './strategy';

const MAX_DEPTH = 4;
/** Failing replies and pauses are the exception: a run full of them shows little. */
const RARE = 0.15;

/**
 * Probabilistic concurrency testing (Burckhardt, Kothari, Musuvathi and Nagarakatte, 2010). Each
 * thread gets a random priority, the highest goes first, and at a few random places it drops to the
 * lowest. A bug that needs d orderings is then found with a chance that does not shrink with distance.
 */
export class Pct implements Strategy {
  private readonly random: () => number;
  private runs = 0;
  private longest = 1;

  constructor(seed: number) {
    this.random = seededRandom(seed);
  }

  nextRun(): Steering {
    const { random } = this;
    const drops = Array.from({ length: this.runs++ % MAX_DEPTH }, () => Math.floor(random() * this.longest));
    const priorities = new Map<string, number>();
    const priorityOf = ({ thread }: Option): number => {
      if (!priorities.has(thread)) priorities.set(thread, random());
      return priorities.get(thread) as number;
    };
    let depth = 0;
    return (node) => {
      const open = [...node.options.entries()].filter(([index]) => node.isOpen(index));
      const first = (): Option =>
        open.map(([, option]) => option).reduce((a, b) => (priorityOf(b) > priorityOf(a) ? b : a));
      if (drops.includes(depth++)) priorities.set(first().thread, -depth);
      this.longest = Math.max(this.longest, depth);
      const { thread } = first();
      const [usual, ...rare] = open.filter(([, option]) => option.thread === thread).map(([index]) => index);
      return (random() < RARE ? rare[Math.floor(random() * rare.length)] : undefined) ?? (usual as number);
    };
  }
}
