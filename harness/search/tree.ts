import type { Option } from './chooser';
import { costOf, keysOf } from './schedule';

/** A choice that some run has come to, or with no options, the end of a run. */
export class Node {
  readonly children: (Node | undefined)[] = [];
  /** Every schedule that passes through it has been run. */
  done = false;
  readonly cost: number;

  constructor(
    readonly options: Option[],
    readonly parent?: Node,
    readonly via = 0,
  ) {
    this.cost = parent ? parent.cost + costOf(parent.options, via) : 0;
  }

  isOpen(index: number): boolean {
    return !this.children[index]?.done;
  }

  /** The choices that lead here. */
  get path(): number[] {
    const path: number[] = [];
    for (let node: Node = this; node.parent; node = node.parent) path.push(node.via);
    return path.reverse();
  }
}

/** The options differ from those of an earlier run that made the same choices. */
export class Divergence extends Error {
  constructor(node: Node, found: Option[]) {
    const describe = (options: Option[]): string =>
      options.length > 0 ? `could go on with ${keysOf(options)}` : 'ended';
    super(`one run ${describe(node.options)}, and another ${describe(found)}`);
  }
}

/** All schedules that have been run, by their choices. It keeps any strategy from running one twice. */
export class Tree {
  root: Node | undefined;
  readonly onNode: ((node: Node) => void)[] = [];
  private at: { node: Node; via: number } | undefined;

  get exhausted(): boolean {
    return this.root?.done ?? false;
  }

  beginRun(): void {
    this.at = undefined;
  }

  /** Goes to the run's next choice, and takes what `pick` says there. */
  choose(options: Option[], pick: (node: Node) => number): number {
    const node = this.visit(options);
    this.at = { node, via: pick(node) };
    return this.at.via;
  }

  endRun(): void {
    for (let node: Node | undefined = this.visit([]); node; node = node.parent) {
      const { options } = node;
      if (options.some((_, index) => node?.isOpen(index))) return;
      node.done = true;
    }
  }

  private visit(options: Option[]): Node {
    const { at } = this;
    const known = at ? at.node.children[at.via] : this.root;
    if (known && keysOf(known.options) !== keysOf(options)) throw new Divergence(known, options);
    if (known) return known;
    const node = new Node(options, at?.node, at?.via);
    if (at) at.node.children[at.via] = node;
    else this.root = node;
    for (const listener of this.onNode) listener(node);
    return node;
  }
}
