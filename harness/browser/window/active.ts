import type { World } from '../loop/world';
import type { BrowserWindow, EventImpl, TargetImpl } from './jsdom-internals';
import type { Chunks } from './lazy-components';

/** What the patches on jsdom need from the run in progress. */
export interface ActiveRun {
  window: BrowserWindow;
  world: World;
  /** Present in a scenario's run, and absent in an existing test. */
  chunks?: Chunks;
  fail(error: unknown): void;
  beforeDispatch(target: TargetImpl, event: EventImpl): void;
  /** The types of the events whose listeners are on the stack, outermost first. */
  dispatching: string[];
}

/** Holds the run in progress, if there is one. It is global because all windows of a process share jsdom's classes. */
export const active: { run: ActiveRun | undefined } = { run: undefined };
