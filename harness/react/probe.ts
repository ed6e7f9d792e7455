import type { Identity } from './identity';

export interface Mounted {
  identity: Identity;
  /** A class's `state`, or the values of a function's state hooks in order. */
  state: unknown;
}

/** The components that one renderer has mounted, such as react-dom or enzyme's shallow renderer. */
export interface SideTree {
  /** The components that are mounted now, in tree order. */
  mounted(): Mounted[];
  /** What they show, leaving out whatever is on the page. */
  text(): string;
}

/** Watches one React for the length of a run. */
export interface Probe extends SideTree {
  /** Each renderer for React 15 has a debug tool of its own, which `load` finds. Later ones announce themselves. */
  watchRenderer(load: (request: string) => unknown): void;
  /** Whether React's next task has work to do. It often posts one that has none. */
  hasWork(): boolean;
  /** False if React cannot be in a render that it may pause, nor go on with other work after a commit. */
  mayYield?(): boolean;
  /** Unmounts the roots that the app or a library made during the run. */
  unmountRoots(): void;
  detach(): void;
}

export function changedProps(before: any, after: any): string[] {
  const names = new Set([...Object.keys(before ?? {}), ...Object.keys(after ?? {})]);
  return [...names].filter((name) => !Object.is(before?.[name], after?.[name]));
}
