import type { Choice, Picker } from './schedule';

/** For each option that was passed over, the options that it waited for, in the order in which they came. */
export type Waits = Map<string, string[]>;

export function waitsOf(choices: Choice[]): Waits {
  const waits: Waits = new Map();
  for (const { options, taken } of choices) {
    for (const { key, optional } of options.slice(0, taken)) {
      if (!optional) waits.set(key, [...(waits.get(key) ?? []), options[taken]?.key as string]);
    }
  }
  return waits;
}

/**
 * The patient user, except that an option waits for those that `waits` names. Meanwhile the others go in their
 * order, unless `hurries`: then what is waited for goes as soon as it can.
 */
export function patientExcept(waits: Waits, hurries = false): Picker {
  const happened = new Set<string>();
  return (options) => {
    const awaited = (key: string): string[] => waits.get(key)?.filter((other) => !happened.has(other)) ?? [];
    const index = options.findIndex(({ key, optional, thread }, at) => {
      const before = options[at - 1];
      // A failure or a pause takes the place of the usual course only where that waits for it.
      const isException = optional || (before?.thread === thread && at > 0);
      const wanted = options.some((other) => other.thread === thread && awaited(other.key).includes(key));
      const usual = options.find((other) => other.thread === thread)?.key as string;
      return isException ? wanted && awaited(usual).length === 1 : awaited(key).length === 0;
    });
    const hurried = (at: number, depth = 0): number => {
      const [other] = awaited(options[at]?.key ?? '');
      if (other === undefined || depth > options.length) return at;
      return hurried(
        options.findIndex(({ key }) => key === other),
        depth + 1,
      );
    };
    const taken = [hurries ? hurried(0) : -1, index, 0].find((at) => at >= 0) as number;
    happened.add(options[taken]?.key as string);
    return taken;
  };
}
