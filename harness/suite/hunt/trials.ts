import type { Account, Order } from '../../scenario/unedited/test';

const MAX_KEPT = 60;

export interface Manner {
  /** It confirms a finding, so no other test's odd order may come before it. */
  confirms?: boolean;
  /** It is the last, and has to leave things as the runner's own would. */
  isLast?: boolean;
}

export type PlayOrder = (order: Order, manner: Manner) => Promise<Account>;

/** The test leaves something behind that changes its next play. */
export class Unrepeatable extends Error {
  override name = 'Unrepeatable';
}

export const keyOfOrder = ({ pace, held, pauses, lingers, restAt, dueMs }: Order): string =>
  JSON.stringify([pace, held, pauses, lingers, restAt, dueMs]);

/** The plays of one test. An order that was played lately is not played again, except to confirm it. */
export class Trials {
  runs = 0;
  private readonly kept = new Map<string, Account>();

  constructor(private readonly playOrder: PlayOrder) {}

  async play(order: Order): Promise<Account> {
    const key = keyOfOrder(order);
    const account = this.kept.get(key) ?? (await this.replay(order, {}));
    this.kept.delete(key);
    this.kept.set(key, account);
    if (this.kept.size > MAX_KEPT) this.kept.delete(this.kept.keys().next().value as string);
    return account;
  }

  recall(order: Order): Account | undefined {
    return this.kept.get(keyOfOrder(order));
  }

  replay(order: Order, manner: Manner): Promise<Account> {
    this.runs++;
    return this.playOrder(order, manner);
  }
}
