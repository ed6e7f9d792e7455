import type { Identity } from './identity';

export interface Mounted {
  identity: Identity;
  /** A class's `state`, or the values of a function's state hooks in order. */
  state: unknown;
}

/** Watches one React for the length of a run. */
export interface Probe {
  /** The components that are mounted now, in tree order. */
  mounted(): Mounted[];
  /** Whether React's next task has work to do. It often posts one that has none. */
  hasWork(): boolean;
  /** Unmounts the roots that the app or a library made during the run. */
  unmountRoots(): void;
  detach(): void;
}

export function changedProps(before: any, after: any): string[] {
  const names = new Set([...Object.keys(before ?? {}), ...Object.keys(after ?? {})]);
  return [...names].filter((name) => !Object.is(before?.[name], after?.[name]));
}
