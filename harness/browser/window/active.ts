import type { World } from '../loop/world';
import type { BrowserWindow, EventImpl, TargetImpl } from './jsdom-internals';

/** What the patches on jsdom need from the run in progress. */
export interface ActiveRun {
  window: BrowserWindow;
  world: World;
  fail(error: unknown): void;
  beforeDispatch(target: TargetImpl, event: EventImpl): void;
  /** The types of the events whose listeners are on the stack, outermost first. */
  dispatching: string[];
}

/** One slot for the process, as jsdom's classes are shared by all its windows. Empty outside a run. */
export const active: { run: ActiveRun | undefined } = { run: undefined };
