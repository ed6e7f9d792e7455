import type { Option } from './chooser';

/** Steers one run: at each choice, gives the index of an option that `isOpen`, as those lead to a new schedule. */
export type RunPicker = (options: Option[], isOpen: (index: number) => boolean) => number;

/** An option that a run took, with the names of what it touched, such as a component's state or a service. */
export interface Event {
  key: string;
  thread: string;
  touches: string[];
  /** The key of the event that set it off. */
  cause?: string;
}

/** What a run has shown. It may order the search, but never cut it short: apps also share what nobody can see. */
export interface RunFeedback {
  /** Every place where the run took an option, even the only one. */
  steps: { options: Option[]; taken: number }[];
  events: Event[];
  /** The same for two runs that made the same commits. */
  outcome: string;
}

/** Decides which schedule to run next. It is asked only while some schedule is left. */
export interface Strategy {
  /** Its steering is also told of the places that have only one option. */
  readonly sees?: 'every step';
  nextRun(): RunPicker;
}

/** The first of `wanted` that is open, or else the first option that is. */
export function firstOpen(options: Option[], isOpen: (index: number) => boolean, ...wanted: number[]): number {
  return wanted.find((index) => index >= 0 && isOpen(index)) ?? options.findIndex((_, index) => isOpen(index));
}

/** A failure, a pause or a detour, which takes the place of the usual course and need never happen. */
export function isException(options: Option[], index: number): boolean {
  const { optional, thread, extra } = options[index] as Option;
  return (
    index > 0 && (optional === true || options[index - 1]?.thread === thread || (extra === true && thread === 'pause'))
  );
}
