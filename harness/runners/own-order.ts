import { type Account, type Order, PACES, type Play } from '../scenario/unedited/test';
import type { PlayableTest } from './test-file';

export interface OwnOrder<Played extends Account> {
  order: Order;
  account: Played;
}

/**
 * Finds the order that a test takes under its runner, where real time decides when MSW answers and which short timers
 * fire: the first pace at which it passes. If it passes at none, this is the first.
 */
export async function findOwnOrder<Played extends Account>(
  play: (order: Order) => Promise<Played>,
  seed: number,
): Promise<OwnOrder<Played>> {
  let first: OwnOrder<Played> | undefined;
  for (const pace of PACES) {
    const matters =
      pace === 'leisurely'
        ? first?.account.gaps.some(({ timerWaits }) => timerWaits)
        : first?.account.replies.some(({ overNetwork }) => overNetwork);
    if (first && !matters) continue;
    const order = { seed, pace, held: [], pauses: [], lingers: [] };
    const own = { order, account: await play(order) };
    if (!own.account.failure) return own;
    first ??= own;
  }
  return first as OwnOrder<Played>;
}

/** Tests that make up ids must not all make the same. */
export function seedFor(name: string, seed = 1): number {
  return [...name].reduce((hash, letter) => (Math.imul(hash, 31) + (letter.codePointAt(0) ?? 0)) >>> 0, seed >>> 0);
}

/** Plays a test on the loop as its author meant it. */
export async function playOwnOrder(test: PlayableTest): Promise<Play> {
  return (await findOwnOrder((order) => test.play(order), seedFor(test.listed.name))).account;
}
