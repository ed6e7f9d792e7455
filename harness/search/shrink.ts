import { type Choice, type Picker, totalCost } from './schedule';
import { patientExcept, type Waits, waitsOf } from './waits';

/** Runs a schedule, and gives it back if it failed for the same reason. It must start refusing when its budget is spent. */
type Attempt<T> = (picker: () => Picker) => Promise<T | undefined>;

interface Schedule {
  /** With the places that had only one option. */
  steps: Choice[];
  choices: Choice[];
}

export interface Shrunk<T> {
  best: T;
  /** The waits without which it passes: the pairs that race. */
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
   * Keeps only the options whose waiting the failure needs, at a binary search for each (Junker's QuickXplain, 2004).
   * It prefers the latest, which have the least to wait for.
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
    // One may be waiting for another, so the first to come goes first.
    const place = (key: string): number =>
      this.best.steps.findIndex(({ options, taken }) => options[taken]?.key === key);
    for (const key of [...this.waits.keys()].sort((a, b) => place(a) - place(b))) {
      const awaited = waitsOf(this.best.choices).get(key) ?? [];
      const failsWith = (some: string[]): Promise<boolean> => this.failsWith(new Map(this.waits).set(key, some));
      const count = await leastFailing(awaited.length, (length) => failsWith(awaited.slice(0, length)));
      if (!(await failsWith(awaited.slice(count - 1, count)))) await failsWith(awaited.slice(0, count));
    }
  }

  /** Of many like requests, the last may do as well as the one that waits, and have fewer to wait for. */
  async handOver(): Promise<void> {
    const kindOf = (key: string): string => key.replace(/\d+/g, '');
    for (const key of this.waits.size === 1 ? [...this.waits.keys()] : []) {
      const awaited = waitsOf(this.best.choices).get(key) ?? [];
      const heir = awaited.slice(0, -1).findLast((other) => kindOf(other) === kindOf(key));
      if (heir) await this.failsWith(new Map([[heir, awaited.slice(-1)]]));
    }
  }

  /** One move that comes early may do what several that come late did. */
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
  await shrinker.handOver();
  if (shrinker.waits.size > 1) await shrinker.hurry();
  return shrinker;
}
