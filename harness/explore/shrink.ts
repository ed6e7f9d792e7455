import { type Choice, type Picker, totalCost } from './schedule';

const MAX_ROUNDS = 3;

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

/** The patient user, except that an option waits for those that `waits` names. */
export function patientExcept(waits: Waits): Picker {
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
    const taken = Math.max(index, 0);
    happened.add(options[taken]?.key as string);
    return taken;
  };
}

export interface Shrunk<T> {
  best: T;
  /** The waits without which it passes: the pairs that race. */
  waits: Waits;
}

/**
 * Drops each wait that the failure does not need, and shortens the rest. `attempt` runs a schedule,
 * and gives it back if it failed for the same reason. It must start refusing when its budget is spent.
 */
export async function shrink<T extends { choices: Choice[] }>(
  found: T,
  attempt: (picker: Picker) => Promise<T | undefined>,
): Promise<Shrunk<T>> {
  let best = found;
  let waits = waitsOf(found.choices);

  async function failsWith(key: string, awaited: string[]): Promise<boolean> {
    const fewer = new Map(waits);
    if (awaited.length > 0) fewer.set(key, awaited);
    else fewer.delete(key);
    const run = await attempt(patientExcept(fewer));
    if (!run || totalCost(run.choices) > totalCost(best.choices)) return false;
    [best, waits] = [run, fewer];
    return true;
  }

  async function shorten(key: string, awaited: string[]): Promise<void> {
    if (await failsWith(key, [])) return;
    let [passes, fails] = [0, awaited.length];
    while (fails - passes > 1) {
      const middle = (passes + fails) >> 1;
      if (await failsWith(key, awaited.slice(0, middle))) fails = middle;
      else passes = middle;
    }
    if (fails > 1) await failsWith(key, awaited.slice(fails - 1, fails));
  }

  for (let round = 0; round < MAX_ROUNDS; round++) {
    const costBefore = totalCost(best.choices);
    waits = waitsOf(best.choices);
    for (const [key, awaited] of [...waits].reverse()) await shorten(key, awaited);
    if (totalCost(best.choices) === costBefore) break;
  }
  return { best, waits };
}
