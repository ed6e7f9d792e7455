import type { Judgement } from '../../report/hunt-types';
import { findOwnOrder } from '../../runners/own-order';
import { type Account, LATE, type Order } from '../../scenario/unedited/test';
import { askedInTest, failsAlike, heldIn } from './accounts';
import { Blame, type Finding } from './blame';
import { describeFinding } from './describe';
import { type Base, patientOrder, quickOrders, slowOrders } from './orders';
import { formatHuntToken } from './token';
import { keyOfOrder, type PlayOrder, Trials, Unrepeatable } from './trials';

/** However little time there is, this many orders are tried, so that a busy machine gives the same verdicts. */
const LEAST_ORDERS = 3;
const MAX_SHRINKS = 4;

export interface Case {
  /** See `testId`. */
  id: string;
  path: string;
  seed: number;
  maxRuns: number;
  hasTime(): boolean;
  /** The one order to examine. */
  replay?: Order;
  /** Each play has a process of its own, and so cannot be spoilt by the last. */
  isFresh?: boolean;
}

type Trial = { order: Order; base: Base };

const idsOf = (account: Account): string =>
  askedInTest(account)
    .map(({ key }) => key)
    .sort()
    .join();

class Judge {
  readonly trials: Trials;
  private spent = false;
  /** Why a finding was dropped. */
  private doubt: string | undefined;

  constructor(
    play: PlayOrder,
    private readonly test: Case,
  ) {
    this.trials = new Trials(play);
  }

  async judge(): Promise<Omit<Judgement, 'runs'>> {
    const { trials, test } = this;
    const own = await findOwnOrder((order) => trials.play(order), test.replay?.seed ?? test.seed);
    const { failure } = own.account;
    if (failure) {
      const where = failure.line ? ` at line ${failure.line}` : '';
      return { verdict: 'unsuited', reason: `on the loop it fails${where}: ${failure.message}` };
    }
    const runsBefore = trials.runs;
    const [finding, run] = await this.search(own);
    if (trials.runs > runsBefore && !test.isFresh) await this.assertRepeats(own, true);
    if (!finding) return { verdict: 'steady', spent: this.spent || undefined, reason: this.doubt };
    const token = formatHuntToken({ test: test.id, order: finding.start });
    return { token, ...describeFinding(finding, test.path, test.replay ? undefined : run) };
  }

  /** The first race, or else the first way to flake, with the number of the run that led to it. */
  private async search(own: Base): Promise<[Finding | undefined, number]> {
    const { trials, test } = this;
    const tried = new Set<string>();
    let flaky: [Finding | undefined, number] = [undefined, 0];
    for await (const trial of this.orders(own)) {
      const key = keyOfOrder(this.inEffect(trial));
      if (tried.has(key)) continue;
      this.spent = !test.replay && (trials.runs >= test.maxRuns || (tried.size >= LEAST_ORDERS && !test.hasTime()));
      if (this.spent) break;
      tried.add(key);
      const run = trials.runs + 1;
      const found = await this.examine(trial, own);
      if (!found || (found.slip && flaky[0])) continue;
      const finding = await this.shrink(found, trial.base, own);
      if (!(await this.confirms(finding))) continue;
      if (!finding.slip) return [finding, run];
      flaky = [finding, run];
    }
    return flaky;
  }

  /** Those of the test's own user take turns with those of a patient one. */
  private async *orders(own: Base): AsyncGenerator<Trial> {
    const { replay } = this.test;
    const baseOf = async (order: Order): Promise<Base> => ({ order, account: await this.trials.play(order) });
    if (replay) {
      const base = await baseOf({ ...replay, held: [], lingers: [] });
      const known = new Set(base.account.replies.map(({ key }) => key));
      if (!base.account.failure && replay.held.every(([key]) => known.has(key))) yield { order: replay, base };
      else this.doubt = 'the token no longer fits: the test or the app has changed';
      return;
    }
    const lists = [{ base: own, orders: slowOrders(own) }];
    for (let round = 0; lists.length > 0; round++) {
      for (const list of [...lists]) {
        const { value: order } = list.orders.next();
        if (order) yield { order, base: list.base };
        else lists.splice(lists.indexOf(list), 1);
      }
      if (round > 0) continue;
      for (const order of quickOrders(own)) yield { order, base: own };
      const patient = this.trials.runs < this.test.maxRuns && patientOrder(own);
      const base = patient && (await baseOf(patient));
      if (base && !base.account.failure) lists.unshift({ base, orders: slowOrders(base) });
    }
  }

  /** To hold a reply past the gap where the test needs it is to hold it as long as can be. */
  private inEffect({ order, base }: Trial): Order {
    const held = order.held.map(([key, until]): [string, number] => {
      const alone = this.trials.recall({ ...base.order, held: [[key, LATE]] });
      const needed = alone?.replies.find((reply) => reply.key === key)?.cameAt ?? alone?.failure?.gap ?? LATE;
      return [key, until > needed ? LATE : until];
    });
    return { ...order, held };
  }

  private async examine({ order, base }: Trial, own: Base): Promise<Finding | undefined> {
    const blame = new Blame(this.trials, base);
    if (order.lingers.length > 0) return blame.quick(order);
    // Until a reply is held, this order is that of `base`, so it has to be asked for.
    const isHeld = heldIn(await this.trials.play(order), order).length > 0;
    if (!isHeld && !this.test.isFresh) await this.assertRepeats(own);
    return blame.slow(order);
  }

  /** One slow reply is easier to understand than several. */
  private async shrink(finding: Finding, base: Base, own: Base): Promise<Finding> {
    const { start, slip } = finding;
    const canShrink = start.held.length > 1 && !this.test.replay && !this.test.isFresh;
    for (const one of canShrink ? start.held.slice(0, MAX_SHRINKS) : []) {
      const simpler = await this.examine({ order: { ...start, held: [one] }, base }, own);
      if (simpler && !simpler.slip === !slip) return simpler;
    }
    return finding;
  }

  /** Both of its orders have to go as they did. */
  private async confirms({ wrong, right, slip }: Finding): Promise<boolean> {
    const rightAgain = await this.trials.replay(right.order, { confirms: true });
    const wrongAgain = await this.trials.replay(wrong.order, { confirms: true });
    const samePages =
      rightAgain.pageAtGap === right.account.pageAtGap && wrongAgain.pageAtGap === wrong.account.pageAtGap;
    const staysRight = right.account.failure ? failsAlike(rightAgain, right.account) : !rightAgain.failure;
    if (staysRight && failsAlike(wrongAgain, wrong.account) && (slip || samePages)) return true;
    if (!this.test.isFresh) throw new Unrepeatable();
    this.doubt = 'it failed in one order, but not in the same way when that was replayed';
    return false;
  }

  private async assertRepeats({ order, account }: Base, isLast = false): Promise<void> {
    const again = await this.trials.replay(order, { isLast });
    if (again.failure || idsOf(again) !== idsOf(account)) throw new Unrepeatable();
  }
}

/** Searches the orders of a test that passes under the plain runner. Throws `Unrepeatable` unless `isFresh`. */
export async function judge(play: PlayOrder, test: Case): Promise<Judgement> {
  const judging = new Judge(play, test);
  const { verdict, ...rest } = await judging.judge();
  return { verdict, runs: judging.trials.runs, ...rest };
}
