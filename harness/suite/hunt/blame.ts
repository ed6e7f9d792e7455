import { type Account, LATE, type Order, type Reply } from '../../scenario/unedited/test';
import {
  askedIn,
  doubled,
  failsAlike,
  fakesAgree,
  firstStrayInput,
  heldIn,
  moveOf,
  overtaken,
  overtakers,
} from './accounts';
import type { Base } from './orders';
import type { Trials } from './trials';

/** How many waits one order may be given. */
const MAX_MENDS = 6;
/** How many of a test's last looks are tried again at rest. */
const MAX_LOOKS = 3;

/** How a flaky test goes wrong: it looks or acts before a reply, it looks after one, or it counts on their order. */
export type Slip = 'looks early' | 'acts early' | 'looks late' | 'counts on order';

export interface Finding {
  /** Absent for a race. */
  slip?: Slip;
  /** The order that leads to this finding when it is examined. */
  start: Order;
  wrong: Base;
  /** An order that differs only in its replies, and in which the test gets past that place. */
  right: Base;
  /** The replies that were slow, or quick. */
  replies: Reply[];
}

/** `order`, except that the held replies that had not come by `gap` come there. Undefined if there are none. */
function withWait(order: Order, seen: Account, gap: number, askedBy: number): Order | undefined {
  const missed = heldIn(seen, order).filter(({ askedAt, cameAt = LATE }) => askedAt <= askedBy && cameAt > gap);
  const held = order.held.flatMap(([key, until]): Order['held'] => {
    const reply = missed.find((it) => it.key === key);
    if (!reply || until <= gap) return [[key, until]];
    return reply.askedAt < gap ? [[key, gap]] : [];
  });
  return JSON.stringify(held) === JSON.stringify(order.held) ? undefined : { ...order, held };
}

const restsOtherwise = (seen: Account, usual: Account): boolean =>
  seen.pageAtGap !== usual.pageAtGap || doubled(seen, usual).length > 0;

/** Tells by further plays whose fault it is that a test goes otherwise in some order than in `base`. */
export class Blame {
  constructor(
    private readonly trials: Trials,
    private readonly base: Base,
  ) {}

  /** Gives the test each wait that it needs, until it passes or no wait helps. */
  async slow(start: Order): Promise<Finding | undefined> {
    let flaky: Finding | undefined;
    let order = start;
    for (let mends = 0; mends <= MAX_MENDS; mends++) {
      const seen = await this.trials.play(order);
      const { failure, gaps } = seen;
      if (seen.unreal) return undefined;
      if (!failure) return (await this.undone(order, seen)) ?? flaky;
      const stray = firstStrayInput(seen, this.base.account);
      // The test has found the control before it gives it to user-event.
      const before = stray === undefined ? undefined : stray - Number(gaps[stray]?.kind === 'input');
      const actsEarly = before === undefined ? undefined : withWait(order, seen, before, stray as number);
      const mended = actsEarly ?? withWait(order, seen, failure.gap, failure.gap);
      if (!mended) return this.lasting(order, seen, flaky);
      flaky ??= this.flaky(actsEarly ? 'acts early' : 'looks early', { order, account: seen });
      order = mended;
    }
    return undefined;
  }

  /** The user's lingering lets the app's timers fire too, so the test has to pass if the replies alone stay slow. */
  async quick(order: Order): Promise<Finding | undefined> {
    const { account: usual } = this.base;
    const seen = await this.trials.play(order);
    if (!seen.failure || seen.unreal || firstStrayInput(seen, usual) !== undefined) return undefined;
    const replies = seen.replies.filter(({ id, realTime, cameAt = LATE }) => {
      return realTime && cameAt < (usual.replies.find((it) => it.id === id)?.cameAt ?? LATE);
    });
    const slow = { ...order, held: replies.map(({ key }): [string, number] => [key, LATE]) };
    const right = { order: slow, account: await this.trials.play(slow) };
    if (right.account.failure) return undefined;
    return { slip: 'looks late', start: order, wrong: { order, account: seen }, right, replies };
  }

  /** Under the plain runner no user pauses, and no instant mock is slow. */
  private flaky(slip: Slip, wrong: Base): Finding | undefined {
    const replies = heldIn(wrong.account, wrong.order);
    const canHappen = wrong.order.pauses.length === 0 && replies.length > 0 && replies.every((it) => it.realTime);
    return canHappen ? { slip, start: wrong.order, wrong, right: this.base, replies } : undefined;
  }

  private async atRest(order: Order, restAt: number): Promise<Base> {
    const resting = { ...order, restAt };
    return { order: resting, account: await this.trials.play(resting) };
  }

  /** The test fails with every held reply come. */
  private async lasting(order: Order, seen: Account, flaky: Finding | undefined): Promise<Finding | undefined> {
    const gap = seen.failure?.gap as number;
    if (gap === 0) return undefined;
    const [probe, control] = [await this.atRest(order, gap), await this.atRest(this.base.order, gap)];
    const getsPast = ({ account }: Base): boolean => (account.failure?.gap ?? LATE) > gap;
    if (probe.account.pageAtGap === undefined || probe.account.unreal || control.account.unreal) return undefined;
    if (restsOtherwise(probe.account, control.account)) {
      return getsPast(control) && !getsPast(probe) ? this.race(order, probe, control) : undefined;
    }
    const looksLate = failsAlike(seen, control.account);
    const slip = looksLate ? 'looks late' : failsAlike(seen, probe.account) ? 'counts on order' : 'looks early';
    return flaky ?? this.flaky(slip, { order, account: seen });
  }

  /** The test has passed. If the app then comes to rest otherwise, the test takes its last looks again at rest. */
  private async undone(order: Order, { pageAtEnd, gaps }: Account): Promise<Finding | undefined> {
    if (pageAtEnd === undefined || pageAtEnd === this.base.account.pageAtEnd) return undefined;
    const lastInput = gaps.findLastIndex(({ events }) => events.length > 0);
    for (let gap = gaps.length - 1; gap > Math.max(lastInput, 0, gaps.length - 1 - MAX_LOOKS); gap--) {
      const [probe, control] = [await this.atRest(order, gap), await this.atRest(this.base.order, gap)];
      if (probe.account.failure) return control.account.failure ? undefined : this.race(order, probe, control);
      // Mocks with timers may make the test's own order the wrong one.
      if (control.account.failure) return this.race(order, control, probe);
    }
    return undefined;
  }

  /** Rules out all else that could have made one order fail at rest and not the other. */
  private async race(start: Order, wrong: Base, right: Base): Promise<Finding | undefined> {
    const [seen, usual] = [wrong.account, right.account];
    const pages = [seen.pageAtGap, usual.pageAtGap];
    if (seen.unreal || usual.unreal || pages.includes(undefined) || !restsOtherwise(seen, usual)) return undefined;
    if (firstStrayInput(seen, usual) !== undefined || !fakesAgree(seen, usual)) return undefined;
    if (heldIn(seen, wrong.order).some(({ cameAt }) => cameAt === undefined)) return undefined;
    const replies = overtaken(seen, usual);
    if (replies.length === 0) return undefined;
    // An app may rightly give up on a slow reply, so that must be no slower than it takes to be overtaken.
    const { moves } = seen.trace;
    const held = heldIn(seen, wrong.order);
    const unheld = (move: number): boolean => !held.some((reply) => moveOf(seen, reply) === move);
    const passing = replies.flatMap((reply) => overtakers(seen, reply)).filter(unheld);
    const last = Math.max(...passing, ...[...held, ...replies].map((reply) => askedIn(seen, reply)));
    const end = Math.max(...replies.map((reply) => moveOf(seen, reply) ?? 0));
    const dawdles = wrong.order.dueMs === undefined && moves.slice(last, end).some(({ actor }) => actor === 'timers');
    if (!dawdles || wrong.order.held.length === 0) return { start, wrong, right, replies };
    const order = { ...wrong.order, dueMs: moves[last]?.atMs };
    const account = await this.trials.play(order);
    return failsAlike(account, seen) ? this.race(start, { order, account }, right) : undefined;
  }
}
