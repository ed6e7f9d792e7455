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
}

/** What an explored run is steered by. It knows nothing of React. */
export interface Chooser {
  vary: readonly Variation[];
  maxPauseMs: number;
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
