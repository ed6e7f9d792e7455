import type { RunPicker, Strategy } from './strategy';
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
  /**
   * The untried branches, indexed by cost. Each choice has only its first untried option here, since a later option
   * never costs less.
   */
  private readonly frontier: { branches: Branch[]; next: number }[] = [];

  constructor(tree: Tree) {
    tree.onNode.push((node) => this.add(node, 0));
  }

  /** The cost of the nearest schedule that has not been run. */
  get nextCost(): number {
    for (let cost = 0; cost < this.frontier.length; cost++) {
      const bucket = this.frontier[cost];
      for (let branch = bucket?.branches[bucket.next]; bucket && branch; branch = bucket.branches[++bucket.next]) {
        if (!branch.node.children.has(branch.index)) return cost;
        this.add(branch.node, branch.index + 1);
      }
    }
    return Number.POSITIVE_INFINITY;
  }

  nextRun(): RunPicker {
    const bucket = this.frontier[this.nextCost];
    const branch = bucket?.branches[bucket.next];
    const path = branch ? [...branch.node.path, branch.index] : [];
    let depth = 0;
    return () => path[depth++] ?? 0;
  }

  private add(node: Node, index: number): void {
    if (index >= node.size) return;
    const cost = node.costThrough(index);
    this.frontier[cost] ??= { branches: [], next: 0 };
    this.frontier[cost].branches.push({ node, index });
  }
}
