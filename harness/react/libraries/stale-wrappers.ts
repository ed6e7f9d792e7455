import { override, type Restore } from '../intercept';

/** What both of enzyme's wrappers have. */
export interface Wrapper {
  length: number;
  root(): Wrapper;
  update(): unknown;
  debug(options?: { verbose: boolean }): string;
  map<T>(read: (each: Wrapper) => T): T[];
}

const ROOT_HINT =
  'The enzyme wrapper is behind the tree: it shows what was rendered when it was last updated. ' +
  'Call wrapper.update() before the assertion. That reads the tree again; it renders nothing.';
const CHILD_HINT =
  'A wrapper that was found before the last render is behind the tree, and update() does not refresh it. ' +
  'Call update() on the root wrapper, then find the child again.';

const markupOf = (wrapper: Wrapper): string => wrapper.debug({ verbose: true }).replace(/\s+/g, '');

/** Tells, after a failure, whether a wrapper shows something other than the tree does. */
export class StaleWrappers {
  readonly roots = new Set<Wrapper>();
  /** The wrappers that were read after the latest commit: those that an assertion on it can have used. */
  private read = new Set<Wrapper>();
  private readAtCommit = 0;

  constructor(private readonly commitCount: () => number) {}

  /** Notes each read of a wrapper of this class, until the results are called. */
  watch({ prototype }: { prototype: object }): Restore[] {
    const note = (wrapper: Wrapper): void => {
      if (this.readAtCommit !== this.commitCount()) this.read = new Set();
      this.readAtCommit = this.commitCount();
      this.read.add(wrapper);
    };
    return ['getNodeInternal', 'getNodesInternal'].map((name) => {
      const original = Reflect.get(prototype, name);
      return override(prototype, name, function (this: Wrapper) {
        note(this);
        return original.call(this);
      });
    });
  }

  /** This updates the root wrappers, so it is for a run that is over. */
  hints(): string[] {
    const read = this.readAtCommit === this.commitCount() ? [...this.read] : [];
    return [...this.roots].flatMap((root) => {
      try {
        const before = markupOf(root);
        const children = read
          .filter((each) => each !== root && each.root() === root)
          .flatMap((each) => each.map(markupOf));
        root.update();
        const now = markupOf(root);
        if (now !== before) return [ROOT_HINT];
        return children.some((child) => !now.includes(child)) ? [CHILD_HINT] : [];
      } catch {
        // Enzyme cannot print a tree that has crashed, and the run's own error matters more than a hint.
        return [];
      }
    });
  }
}
