import type { Option } from './chooser';
import type { Choice } from './schedule';
import { firstOpen, isException } from './strategy';

/** For each option that was passed over, the options that it waited for, in the order in which they came. */
export type Waits = Map<string, string[]>;

export function waitsOf(choices: Choice[]): Waits {
  const waits: Waits = new Map();
  for (const { options, taken } of choices) {
    const awaited = options[taken]?.key as string;
    for (let index = 0; index < taken; index++) {
      const { key } = options[index] as Option;
      if (!isException(options, index)) waits.get(key)?.push(awaited) ?? waits.set(key, [awaited]);
    }
  }
  return waits;
}

/**
 * Picks as the patient user does, except that each option in `waits` waits for the options listed there. Meanwhile the
 * others come in their usual order. With `hurries`, an awaited option instead comes as soon as it can.
 */
export function patientExcept(
  waits: Waits,
  hurries = false,
): (options: Option[], isOpen?: (index: number) => boolean) => number {
  const happened = new Set<string>();
  const awaitedBy = (option: Option | undefined): string | undefined =>
    waits.get(option?.key ?? '')?.find((other) => !happened.has(other));
  return (options, isOpen = () => true) => {
    const isWanted = ({ key }: Option): boolean => options.some((other) => awaitedBy(other) === key);
    // An exception is taken only where it is the next thing that another option waits for.
    const exception = options.findIndex((option, at) => isException(options, at) && waits.size > 0 && isWanted(option));
    const usual = options.findIndex((option, at) => {
      return (
        !isException(options, at) && awaitedBy(option) === undefined && (!option.extra || at === 0 || isWanted(option))
      );
    });
    const hurried = (at: number, depth = 0): number => {
      const other = awaitedBy(options[at]);
      if (other === undefined || depth > options.length) return at;
      return hurried(
        options.findIndex(({ key }) => key === other),
        depth + 1,
      );
    };
    const isFirst = exception >= 0 && (usual < 0 || exception < usual);
    const taken = firstOpen(options, isOpen, hurries ? hurried(0) : -1, isFirst ? exception : usual);
    happened.add(options[taken]?.key as string);
    return taken;
  };
}
