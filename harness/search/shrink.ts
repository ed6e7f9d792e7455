import { type Choice, type Picker, totalCost } from './schedule';
import { patientExcept, type Waits, waitsOf } from './waits';

const MAX_ROUNDS = 3;

/** Runs a schedule, and gives it back if it failed for the same reason. It must start refusing when its budget is spent. */
type Attempt<T> = (picker: Picker) => Promise<T | undefined>;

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

class Shrinker<T extends { choices: Choice[] }> implements Shrunk<T> {
  waits: Waits;
  private readonly passed = new Set<string>();

  constructor(
    public best: T,
    private readonly attempt: Attempt<T>,
  ) {
    this.waits = waitsOf(best.choices);
  }

  get cost(): number {
    return totalCost(this.best.choices);
  }

  async round(): Promise<void> {
    this.waits = waitsOf(this.best.choices);
    await this.drop([...this.waits.keys()].reverse());
    for (const [key, awaited] of [...this.waits].reverse()) await this.shorten(key, awaited);
  }

  /** Of many like requests, a later one may do as well as the one that waits, and have fewer to wait for. */
  async handOver(): Promise<void> {
    const kindOf = (key: string): string => key.replace(/\d+/g, '');
    for (const key of [...this.waits.keys()]) {
      const awaited = waitsOf(this.best.choices).get(key) ?? [];
      const heirs = awaited.slice(0, -1).filter((other) => kindOf(other) === kindOf(key) && !this.waits.has(other));
      let holder = key;
      await leastFailing(heirs.length + 1, async (fromEnd) => {
        const heir = heirs.at(-fromEnd) as string;
        const fails = await this.failsWith([
          [holder, []],
          [heir, awaited.slice(-1)],
        ]);
        if (fails) holder = heir;
        return fails;
      });
    }
  }

  async hurry(): Promise<void> {
    const run = await this.attempt(patientExcept(this.waits, true));
    if (run && totalCost(run.choices) < this.cost) this.best = run;
  }

  /** Drops the waits that the failure does not need, by halves (Zeller and Hildebrandt, 2002). */
  private async drop(keys: string[]): Promise<void> {
    const isAll = keys.length === this.waits.size;
    // With no wait left it is the patient user's schedule, which is known to pass.
    if (!isAll && (await this.failsWith(keys.map((key) => [key, []])))) return;
    if (keys.length < 2) return;
    await this.drop(keys.slice(0, keys.length >> 1));
    await this.drop(keys.slice(keys.length >> 1));
  }

  private async shorten(key: string, awaited: string[]): Promise<void> {
    const count = await leastFailing(awaited.length, (length) => this.failsWith([[key, awaited.slice(0, length)]]));
    if (count > 1) await this.failsWith([[key, awaited.slice(count - 1, count)]]);
  }

  private async failsWith(changes: [string, string[]][]): Promise<boolean> {
    const waits = new Map([...new Map([...this.waits, ...changes])].filter(([, awaited]) => awaited.length > 0));
    const signature = JSON.stringify([...waits]);
    const run = this.passed.has(signature) ? undefined : await this.attempt(patientExcept(waits));
    if (!run) this.passed.add(signature);
    if (!run || totalCost(run.choices) > this.cost) return false;
    [this.best, this.waits] = [run, waits];
    return true;
  }
}

/** Looks for a schedule that fails as `found` does, with fewer pairs of moves out of their natural order. */
export async function shrink<T extends { choices: Choice[] }>(found: T, attempt: Attempt<T>): Promise<Shrunk<T>> {
  const shrinker = new Shrinker(found, attempt);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const costBefore = shrinker.cost;
    await shrinker.round();
    if (shrinker.cost === costBefore) break;
  }
  await shrinker.handOver();
  if (shrinker.waits.size > 1) await shrinker.hurry();
  return shrinker;
}
