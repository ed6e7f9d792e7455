import { setImmediate } from 'node:timers/promises';
import type { Account, Order } from '../../scenario/unedited/test';
import type { Errand } from './marks';
import { Pass, type Suite } from './passes';
import type { Quarry } from './quarry';
import type { Manner } from './trials';

interface Wish {
  test: Quarry;
  order: Order;
  manner: Manner;
  resolve(account: Account): void;
  reject(error: Error): void;
}

/**
 * Plays tests that keep state in modules, which only a new process puts back. In each round every such test of every
 * file gets one play, after the tests before it have run as they do under the runner.
 */
export class FreshPlays {
  private wishes: Wish[] = [];

  constructor(
    private readonly suite: Suite,
    private readonly all: readonly Quarry[],
  ) {}

  play(test: Quarry, order: Order, manner: Manner): Promise<Account> {
    return new Promise((resolve, reject) => this.wishes.push({ test, order, manner, resolve, reject }));
  }

  /** Resolves when no play is wanted any more. */
  async serve(): Promise<void> {
    for (await setImmediate(); this.wishes.length > 0; await setImmediate()) await this.round();
  }

  private async round(): Promise<void> {
    const pass = new Pass(this.suite, { pass: 'loop' });
    const files = [...new Set(this.wishes.map(({ test }) => test.file))];
    const served = files.flatMap((file) => {
      const own = this.wishes.filter(({ test }) => test.file === file);
      const alone = own.find(({ manner }) => manner.confirms);
      const wishes = alone ? [alone] : own;
      const tests = this.all.filter((test) => test.file === file && test.passes);
      const orders = new Map(wishes.map(({ test, order }) => [test, order]));
      const last = tests.findLastIndex((test) => orders.has(test));
      const errands = tests.slice(0, last + 1).map((test): [string, Errand] => {
        const order = orders.get(test);
        return [test.key, order ? { kind: 'play', order, plainMs: test.plainMs } : { kind: 'run' }];
      });
      pass.marksOf(file).errands = new Map(errands);
      return wishes;
    });
    this.wishes = this.wishes.filter((wish) => !served.includes(wish));
    await pass.run(files);
    for (const { test, resolve, reject } of served) {
      const { account, judgement } = pass.marksOf(test.file).read().results.get(test.key) ?? {};
      if (account) resolve(account);
      else reject(new Error(judgement?.reason ?? 'on the loop it hangs, or ends its process'));
    }
  }
}
