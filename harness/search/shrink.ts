import { type Choice, type Picker, totalCost } from './schedule';
import { patientExcept, type Waits, waitsOf } from './waits';

/** Runs a schedule, and gives it back if it failed for the same reason. It must start refusing when its budget is spent. */
type Attempt<T> = (picker: () => Picker) => Promise<T | undefined>;

interface Schedule {
  /** Like `choices`, but also with the places that had only one option. */
  steps: Choice[];
  choices: Choice[];
}

export interface Shrunk<T> {
  best: T;
  /** The waits that the failure needs. These are the pairs of moves that race. */
  waits: Waits;
}

/** The least number above 0 for which `fails` holds, given that it holds for `most`. */
async function leastFailing(most: number, fails: (count: number) => Promise<boolean>): Promise<number> {
  let [passes, least] = [0, most];
  while (least - passes > 1) {
    const middle = (passes + least) >> 1;
    if (await fails(middle)) least = middle;
    else passes = middle;
  }
  return least;
}

class WaitReducer<T extends Schedule> implements Shrunk<T> {
  waits: Waits;

  constructor(
    public best: T,
    private readonly attempt: Attempt<T>,
  ) {
    this.waits = waitsOf(best.choices);
  }

  /**
   * Keeps only the waits that the failure needs, with one binary search for each (Junker's QuickXplain, 2004). It
   * prefers the latest waits, which are the shortest.
   */
  async drop(): Promise<void> {
    const all = this.waits;
    const needed: string[] = [];
    const failsWith = (keys: string[]): Promise<boolean> =>
      this.failsWith(new Map([...all].filter(([key]) => needed.includes(key) || keys.includes(key))));
    for (let rest = [...all.keys()].reverse(); rest.length > 0 && !(needed.length > 0 && (await failsWith([]))); ) {
      const keys = rest;
      const count = await leastFailing(keys.length, (length) => failsWith(keys.slice(0, length)));
      needed.push(keys[count - 1] as string);
      rest = keys.slice(0, count - 1);
    }
  }

  /** Ends each wait as early as the failure allows, and then keeps only the last thing that it waits for. */
  async shorten(): Promise<void> {
    // One waiting move may be waiting for another, so they are shortened in the order in which they came.
    const place = (key: string): number =>
      this.best.steps.findIndex(({ options, taken }) => options[taken]?.key === key);
    for (const key of [...this.waits.keys()].sort((a, b) => place(a) - place(b))) {
      const awaited = waitsOf(this.best.choices).get(key) ?? [];
      const failsWith = (some: string[]): Promise<boolean> => this.failsWith(new Map(this.waits).set(key, some));
      const count = await leastFailing(awaited.length, (length) => failsWith(awaited.slice(0, length)));
      if (!(await failsWith(awaited.slice(count - 1, count)))) await failsWith(awaited.slice(0, count));
    }
  }

  /**
   * Tries to delay a later request of the same name instead. If `search#1` fails by coming after `search#9`, then
   * `search#8` may do the same and overtake fewer replies.
   */
  async delayLaterRequest(): Promise<void> {
    const kindOf = (key: string): string => key.replace(/\d+/g, '');
    for (const key of this.waits.size === 1 ? [...this.waits.keys()] : []) {
      const awaited = waitsOf(this.best.choices).get(key) ?? [];
      const later = awaited.slice(0, -1).findLast((other) => kindOf(other) === kindOf(key));
      if (later) await this.failsWith(new Map([[later, awaited.slice(-1)]]));
    }
  }

  /** Tries to bring one move forward, in place of delaying several. */
  async hurry(): Promise<void> {
    const run = await this.attempt(() => patientExcept(this.waits, true));
    if (run && totalCost(run.choices) < totalCost(this.best.choices)) this.best = run;
  }

  private async failsWith(given: Waits): Promise<boolean> {
    const waits = new Map([...given].filter(([, awaited]) => awaited.length > 0));
    const run = await this.attempt(() => patientExcept(waits));
    if (!run) return false;
    [this.best, this.waits] = [run, waits];
    return true;
  }
}

/** Looks for a schedule that fails as `found` does, with fewer pairs of moves out of their natural order. */
export async function shrink<T extends Schedule>(found: T, attempt: Attempt<T>): Promise<Shrunk<T>> {
  const shrinker = new WaitReducer(found, attempt);
  await shrinker.drop();
  await shrinker.shorten();
  await shrinker.delayLaterRequest();
  if (shrinker.waits.size > 1) await shrinker.hurry();
  return shrinker;
}
