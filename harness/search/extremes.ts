import type { Option } from './chooser';
import { firstOpen, isException, type RunPicker, type Strategy } from './strategy';

/**
 * Gives the indexes of the options to take, the best first. `find` gives the first option that passes a test, and
 * `last` is the newest reply.
 */
type Preference = (find: (test: (option: Option) => boolean) => number, last: number) => number[];

const isTask = ({ thread }: Option): boolean => thread === 'tasks';
const isInput = ({ thread }: Option): boolean => thread === 'user';
const isTime = ({ thread }: Option): boolean => thread === 'time';
const isReply = (option: Option): boolean => !isInput(option) && !isTime(option);

/** Each preference takes ready tasks first, because React is far faster than the user and the network. */
const PREFERENCES: Preference[] = [
  // The user never waits, and the newest reply comes first.
  (find, last) => [find(isTask), find(isInput), last],
  // The same, but every timer fires first, however slow.
  (find, last) => [find(isTask), find(isTime), find(isInput), last],
  // The user never waits, and replies keep their order.
  (find) => [find(isTask), find(isInput)],
];

/** The few schedules that are furthest from the patient user's. Many races show in one of them, however deep they are. */
export class Extremes implements Strategy {
  private runs = 0;

  get left(): number {
    return PREFERENCES.length - this.runs;
  }

  nextRun(): RunPicker {
    const preference = PREFERENCES[this.runs++] as Preference;
    return (options, isOpen) => {
      const isUsual = (index: number): boolean => !isException(options, index) && isOpen(index);
      const last = options.findLastIndex((option, index) => isReply(option) && isUsual(index));
      const find = (test: (option: Option) => boolean): number =>
        options.findIndex((option, index) => test(option) && isUsual(index));
      return firstOpen(options, isOpen, ...preference(find, last));
    };
  }

  /** Skips the preference that fires timers first. In a scenario with no timers it would repeat the one before it. */
  noteNoTimers(): void {
    if (this.runs === 1) this.runs++;
  }
}
