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
  /** Version 1 of the tokens did not have it. */
  newer?: boolean;
}

/** What an explored run is steered by. It knows nothing of React. */
export interface Chooser {
  vary: readonly Variation[];
  maxPauseMs: number;
  /** Whether the user may wait beyond `maxPauseMs` for a timer. */
  slowTimers: boolean;
  /** 1 while such a token is replayed: the run then offers only what it did when the token was made. */
  version: 1 | 2;
  /** The key of an input at which the run ends, with a `TargetMissing` that tells what the user found. */
  scouts?: string;
  /** `options` is in the patient user's order, and may hold only one. Returns an index, or throws to end the run. */
  choose(options: Option[]): number;
  /** What `converge` read in the first schedule, for each call of it. */
  baseline: { value: unknown }[];
  /** Whether to write the run down as a fixed script, which takes time. */
  transcribe: boolean;
}

/** Ends a run whose schedule the scenario cannot follow. It is counted, and is no failure. */
export class ScheduleSkipped extends Error {
  override name = 'ScheduleSkipped';
}

/** What the patient user found for an input. */
export interface Sighting {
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
    readonly sighting?: Sighting,
  ) {
    super(cause.message, { cause });
  }
}
