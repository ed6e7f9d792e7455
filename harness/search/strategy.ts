import type { Node } from './tree';

/** Steers one run: at each choice, gives the index of an option that `node.isOpen`. */
export type Steering = (node: Node) => number;

/** Decides which schedule to run next. It is asked only while some schedule is left. */
export interface Strategy {
  nextRun(): Steering;
}
