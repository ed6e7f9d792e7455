import type { Picker } from './schedule';

export const MAX_SHARDS = 1000;
/** Subtrees differ much in size, so each shard gets several small ones. */
const PARTS_PER_SHARD = 8;

export interface ShardOption {
  /** From 1 to `count`, as in `jest --shard`. 0 is another name for the last, so counting from 0 covers them all too. */
  index: number;
  count: number;
}

/** Ends a run whose schedule belongs to another shard. It is not counted. */
export class OtherShard extends Error {}

export function isShard(value: unknown): value is ShardOption {
  const { index, count } = (value ?? {}) as Partial<ShardOption>;
  if (!Number.isInteger(index) || !Number.isInteger(count)) return false;
  const [part, parts] = [index, count] as [number, number];
  return parts >= 1 && parts <= MAX_SHARDS && part >= 0 && part <= parts;
}

/**
 * Follows one run to see which shard it belongs to. That depends only on the run's first choices, so all shards agree
 * without talking to each other.
 */
export class Ownership {
  /** The product of the numbers of options so far. */
  private parts = 1;
  private sum = 0;
  private decided = false;

  constructor(private readonly shard: ShardOption) {}

  /** The answer is final once enough choices have been made, or the run has ended. */
  get isOurs(): boolean {
    return (this.sum + 1 - this.shard.index) % this.shard.count === 0;
  }

  /** Wraps a picker, and throws as soon as the run is known to be another shard's. */
  guard(pick: Picker): Picker {
    return (options) => {
      const taken = pick(options);
      if (this.decided) return taken;
      const { count } = this.shard;
      this.parts *= options.length;
      this.sum += taken;
      // Where there is only one option the run may be about to end, and only its owner should play it to the end. So
      // fewer parts are enough.
      this.decided = this.parts >= count * (options.length > 1 ? PARTS_PER_SHARD : 1);
      if (this.decided && !this.isOurs) throw new OtherShard();
      return taken;
    };
  }
}
