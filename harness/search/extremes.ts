import type { Option } from './chooser';
import type { Steering, Strategy } from './strategy';

/** Of the open options, in the patient user's order, the one to take. */
type Taste = (options: Option[]) => Option | undefined;

const isTask = ({ thread }: Option): boolean => thread === 'tasks';
const isInput = ({ thread }: Option): boolean => thread === 'user';

/** Those that let React finish each time, since the user and the network are far slower than it. */
const TASTES: Taste[] = [
  // The user never waits, and the newest reply comes first.
  (options) => options.find(isTask) ?? options.find(isInput) ?? options.findLast(({ thread }) => thread !== 'time'),
  // The user never waits, and replies keep their order.
  (options) => options.find(isTask) ?? options.find(isInput),
];

/** The few schedules that are furthest from the patient user's. Many races show in one of them, however deep they are. */
export class Extremes implements Strategy {
  private runs = 0;

  get left(): number {
    return TASTES.length - this.runs;
  }

  nextRun(): Steering {
    const taste = TASTES[this.runs++ % TASTES.length] as Taste;
    return (node) => {
      const open = node.options.filter((_, index) => node.isOpen(index));
      return node.options.indexOf(taste(open.filter(({ optional }) => !optional)) ?? (open[0] as Option));
    };
  }
}
