import type { Option } from './chooser';
import type { Choice } from './schedule';

/**
 * Picks the options of one run. It returns an index for which `isOpen` is true, since only those lead to a schedule
 * that has not been run.
 */
export type RunPicker = (options: Option[], isOpen: (index: number) => boolean) => number;

/** An option that a run took, with the names of what it touched, such as a component's state or a service. */
export interface Event {
  key: string;
  thread: string;
  touches: string[];
  /** The key of the event that set it off. */
  cause?: string;
}

/**
 * What the search learns from a run. It may change the order of the search but never drops a schedule, because apps
 * also share state that no probe sees.
 */
export interface RunFeedback {
  /** Every place where the run took an option, even the only one. */
  steps: Choice[];
  events: Event[];
  /** The same for two runs that made the same commits. */
  outcome: string;
}

/** Decides which schedule to run next. It is asked only while some schedule is left. */
export interface Strategy {
  /** If present, its picker is also called at the places that have only one option. */
  readonly sees?: 'every step';
  nextRun(): RunPicker;
}

/** The first of `wanted` that is open, or else the first option that is. */
export function firstOpen(options: Option[], isOpen: (index: number) => boolean, ...wanted: number[]): number {
  return wanted.find((index) => index >= 0 && isOpen(index)) ?? options.findIndex((_, index) => isOpen(index));
}

/**
 * Whether the option is a failing reply, a pause or a detour. Such an option replaces the usual one, and need never
 * happen.
 */
export function isException(options: Option[], index: number): boolean {
  const { optional, thread, extra } = options[index] as Option;
  return (
    index > 0 && (optional === true || options[index - 1]?.thread === thread || (extra === true && thread === 'pause'))
  );
}
