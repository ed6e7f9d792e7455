import { costOf } from './schedule';
import type { Steering, Strategy } from './strategy';
import type { Node, Tree } from './tree';

interface Branch {
  node: Node;
  index: number;
}

/**
 * Runs schedules in order of how many pairs of moves they put out of the patient user's order. It
 * is delay bounding (Emmi, Qadeer and Rakamarić, 2011) with the bound raised one at a time.
 */
export class Nearest implements Strategy {
  /** The options that no run had taken when they were found, by cost. */
  private readonly frontier: { branches: Branch[]; next: number }[] = [];

  constructor(tree: Tree) {
    tree.onNode.push((node) => {
      for (const index of node.options.keys()) {
        const cost = node.cost + costOf(node.options, index);
        this.frontier[cost] ??= { branches: [], next: 0 };
        this.frontier[cost].branches.push({ node, index });
      }
    });
  }

  /** The cost of the nearest schedule that has not been run. */
  get nextCost(): number {
    const cost = this.frontier.findIndex((bucket) => {
      if (!bucket) return false;
      const isTaken = (branch: Branch | undefined): boolean => branch?.node.children[branch.index] !== undefined;
      while (isTaken(bucket.branches[bucket.next])) bucket.next++;
      return bucket.next < bucket.branches.length;
    });
    return cost < 0 ? Number.POSITIVE_INFINITY : cost;
  }

  /** How many schedules of that cost are known to be left. */
  get nextCount(): number {
    const bucket = this.frontier[this.nextCost];
    return bucket ? bucket.branches.length - bucket.next : 0;
  }

  nextRun(): Steering {
    const bucket = this.frontier[this.nextCost];
    const branch = bucket?.branches[bucket.next];
    const path = branch ? [...branch.node.path, branch.index] : [];
    let depth = 0;
    return () => path[depth++] ?? 0;
  }
}
