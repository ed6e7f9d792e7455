import { InterleaveError } from '../trace/interleave-error';
import type { VersionedChange } from './versions';

export const VARIATIONS = ['replies', 'timers', 'react', 'slices', 'faults'] as const;
export type Variation = (typeof VARIATIONS)[number];

/** Something that could happen next. */
export interface Option {
  /**
   * Identifies the option across runs, such as `resolve search#2`. Tokens depend on it, so it must never be reworded.
   */
  key: string;
  /**
   * What it belongs to: `user`, `tasks`, `time`, `pause`, `detour`, an actor, or a request's id. Options of one thread
   * never change places.
   */
  thread: string;
  /** What a report calls it. The search never reads this. */
  label: string;
  /** How a headline reads it if it was overtaken and then never happened, such as `search#1 was answered`. */
  clause?: string;
  /** The request or the timer that it acts on, or a task's actor. The search groups its plans by this, or else by the key. */
  subject?: string;
  /** For a detour that holds a task back: the thread in which that task then waits. */
  heldAs?: string;
  /** True for a failing reply, which need never happen. Leaving it out does not count as a reordering. */
  optional?: boolean;
  /**
   * True for an option such as a slow timer or a detour. The patient user never waits for it, and takes it only if it
   * is listed first.
   */
  extra?: boolean;
  /** The change that brought this option, if version 1 did not have it. */
  since?: VersionedChange;
}

/** The fields of an extra option that came with `change`. */
export const extraSince = (change: VersionedChange): Pick<Option, 'extra' | 'since'> => ({
  extra: true,
  since: change,
});

/** Picks the moves of an explored run. It knows nothing of React. */
export interface Chooser {
  vary: readonly Variation[];
  maxPauseMs: number;
  /** Whether the user may wait beyond `maxPauseMs` for a timer. */
  slowTimers: boolean;
  /**
   * The key of an input whose target the run is only to inspect. The run ends there with a `TargetMissing` that
   * describes the target.
   */
  inspectsInput?: string;
  /** `options` is in the patient user's order, and may hold only one. Returns an index, or throws to end the run. */
  choose(options: Option[]): number;
  /** What `converge` read in the first schedule, for each call of it. */
  baseline: unknown[];
  /** Whether to write the run down as a fixed script, which takes time. */
  logsSteps: boolean;
}

/** Ends a run whose schedule the scenario cannot follow. It is counted, and is no failure. */
export class ScheduleSkipped extends Error {
  override name = 'ScheduleSkipped';
}

/**
 * Ends a run that left tasks waiting for the next input to overtake, where the scenario then did something else, such as
 * an assertion or `settle`. No such schedule exists, so the run is not counted.
 */
export class NoInputFollowed extends ScheduleSkipped {
  constructor() {
    super('tasks were left for the next input to overtake, but no input followed');
  }
}

/** What the patient user found for an input. */
export interface FoundTarget {
  text: string;
  markup: string;
  /** Code that finds it. */
  query: string;
  /** It goes away, or is disabled, if the user only waits. */
  endsByItself: boolean;
}

/** Why an input cannot be made, where its target is on the page but disabled. */
export class TargetDisabled extends InterleaveError {}

/** The target of an input never came, though the user waited. */
export class TargetMissing extends ScheduleSkipped {
  constructor(
    readonly input: string,
    cause: Error,
    readonly foundTarget?: FoundTarget,
  ) {
    super(cause.message, { cause });
  }
}
