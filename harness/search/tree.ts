import type { Option } from './chooser';

/** A choice may have thousands of options, so it is described by the keys of this many and of the last. */
const KEYS_KEPT = 12;

function keysIn(options: Option[]): string {
  return `${options.slice(0, KEYS_KEPT).map(({ key }) => key)} ${options.length} ${options.at(-1)?.key}`;
}

/** What a run could do at a choice, for the error that tells of two runs that differ. */
function describe(options: Option[]): string {
  if (options.length === 0) return 'had nothing left to reorder';
  const labels = new Set(options.slice(0, KEYS_KEPT).map(({ label }) => label));
  const more = options.length - KEYS_KEPT;
  return `had a choice of ${[...labels].join(' or ')}${more > 0 ? ` or ${more} more` : ''}`;
}

/** A choice that some run has reached, or the end of a run if it has no options. It holds no reference to that run. */
export class Node {
  readonly children = new Map<number, Node>();
  readonly size: number;
  readonly description: string;
  readonly cost: number;
  /** How many of its options lead only to schedules that have been run. */
  closed = 0;
  private readonly optional: number[] = [];

  constructor(
    options: Option[],
    readonly keys: string,
    readonly parent?: Node,
    readonly via = 0,
  ) {
    this.size = options.length;
    this.description = describe(options);
    this.cost = parent?.costThrough(via) ?? 0;
    for (let index = 0; index < options.length; index++) if (options[index]?.optional) this.optional.push(index);
  }

  readonly isOpen = (index: number): boolean => {
    const child = this.children.get(index);
    return !child || child.closed < child.size;
  };

  /** How many pairs of moves are out of their natural order once this option is taken. */
  costThrough(index: number): number {
    return this.cost + index - this.optional.filter((at) => at < index).length;
  }

  /** The choices that lead here. */
  get path(): number[] {
    const path: number[] = [];
    for (let node: Node = this; node.parent; node = node.parent) path.push(node.via);
    return path.reverse();
  }
}

/** The options differ from those of an earlier run that made the same choices. */
export class Divergence extends Error {}

/** All schedules that have been run, by their choices. It keeps any strategy from running one twice. */
export class Tree {
  readonly onNode: ((node: Node) => void)[] = [];
  private root: Node | undefined;
  private at: { node: Node; via: number } | undefined;

  get exhausted(): boolean {
    return this.root !== undefined && this.root.closed === this.root.size;
  }

  beginRun(): void {
    this.at = undefined;
  }

  /** Goes to the run's next choice, and takes what `pick` says there. */
  choose(options: Option[], pick: (options: Option[], isOpen: Node['isOpen']) => number): number {
    const node = this.visit(options);
    this.at = { node, via: pick(options, node.isOpen) };
    return this.at.via;
  }

  endRun(): void {
    let node = this.visit([]);
    while (node.parent && ++node.parent.closed === node.parent.size) node = node.parent;
  }

  private visit(options: Option[]): Node {
    const { at } = this;
    const known = at ? at.node.children.get(at.via) : this.root;
    const keys = keysIn(options);
    if (known && known.keys !== keys) {
      throw new Divergence(`one run ${known.description}, and another ${describe(options)} at the same place`);
    }
    if (known) return known;
    const node = new Node(options, keys, at?.node, at?.via);
    if (at) at.node.children.set(at.via, node);
    else this.root = node;
    for (const listener of this.onNode) listener(node);
    return node;
  }
}
