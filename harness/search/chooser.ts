import type { Change } from './versions';

export const VARIATIONS = ['replies', 'timers', 'react', 'slices', 'faults'] as const;
export type Variation = (typeof VARIATIONS)[number];

/** Something that could happen next. */
export interface Option {
  /** The same in every run in which it is the same thing. */
  key: string;
  /** The actor that it belongs to. Options of one thread never change places. */
  thread: string;
  /** What it is called in a sentence. */
  label: string;
  /** A failing reply, which need never happen. Passing it over puts nothing out of order. */
  optional?: boolean;
  /** The patient user never waits for it, and takes it only if it is listed first. A slow timer and a detour are such. */
  extra?: boolean;
  /** The change that brought this option, if version 1 did not have it. */
  since?: Change;
}

/** The fields of an extra option that came with `change`. */
export const extraSince = (change: Change): Pick<Option, 'extra' | 'since'> => ({ extra: true, since: change });

/** What an explored run is steered by. It knows nothing of React. */
export interface Chooser {
  vary: readonly Variation[];
  maxPauseMs: number;
  /** Whether the user may wait beyond `maxPauseMs` for a timer. */
  slowTimers: boolean;
  /** The key of an input at which the run ends, with a `TargetMissing` that tells what the user found. */
  scouts?: string;
  /** `options` is in the patient user's order, and may hold only one. Returns an index, or throws to end the run. */
  choose(options: Option[]): number;
  /** What `converge` read in the first schedule, for each call of it. */
  baseline: { value: unknown }[];
  /** Whether to write the run down as a fixed script, which takes time. */
  logsSteps: boolean;
}

/** Ends a run whose schedule the scenario cannot follow. It is counted, and is no failure. */
export class ScheduleSkipped extends Error {
  override name = 'ScheduleSkipped';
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
