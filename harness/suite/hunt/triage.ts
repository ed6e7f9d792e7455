import { LATE, type MockReply, type ReplySchedule, type TestRunResult } from '../../scenario/existing-test/types';
import {
  askedIn,
  doubled,
  failsAlike,
  firstStrayInput,
  heldIn,
  mocksAgree,
  moveOf,
  overtaken,
  overtakers,
} from './compare-runs';
import type { RunCache } from './run-cache';
import type { Base } from './schedules';

/** How many waits one order may be given. */
const MAX_MENDS = 6;
/** How many of a test's last looks are tried again at rest. */
const MAX_LOOKS = 3;

/** How a flaky test goes wrong: it looks or acts before a reply, it looks after one, or it counts on their order. */
export type FlakeKind = 'looks early' | 'acts early' | 'looks late' | 'counts on order';

export interface HuntFinding {
  /** Absent for a race. */
  flake?: FlakeKind;
  /** The order that leads to this finding when it is examined. */
  start: ReplySchedule;
  wrong: Base;
  /** An order that differs only in its replies, and in which the test gets past that place. */
  right: Base;
  /** The replies that were slow, or quick. */
  replies: MockReply[];
}

/** `order`, except that the held replies that had not come by `gap` come there. Undefined if there are none. */
function withWait(
  schedule: ReplySchedule,
  seen: TestRunResult,
  point: number,
  askedBy: number,
): ReplySchedule | undefined {
  const missed = heldIn(seen, schedule).filter(({ askedAt, cameAt = LATE }) => askedAt <= askedBy && cameAt > point);
  const held = schedule.held.flatMap(([key, until]): ReplySchedule['held'] => {
    const reply = missed.find((it) => it.key === key);
    if (!reply || until <= point) return [[key, until]];
    return reply.askedAt < point ? [[key, point]] : [];
  });
  return JSON.stringify(held) === JSON.stringify(schedule.held) ? undefined : { ...schedule, held };
}

const restsOtherwise = (seen: TestRunResult, usual: TestRunResult): boolean =>
  seen.pageAtPoint !== usual.pageAtPoint || doubled(seen, usual).length > 0;

/** Tells by further plays whose fault it is that a test goes otherwise in some order than in `base`. */
export class Triage {
  constructor(
    private readonly cache: RunCache,
    private readonly base: Base,
  ) {}

  /** Gives the test each wait that it needs, until it passes or no wait helps. */
  async slow(start: ReplySchedule): Promise<HuntFinding | undefined> {
    let flaky: HuntFinding | undefined;
    let schedule = start;
    for (let mends = 0; mends <= MAX_MENDS; mends++) {
      const seen = await this.cache.play(schedule);
      const { failure, points } = seen;
      if (seen.unreal) return undefined;
      if (!failure) return (await this.undone(schedule, seen)) ?? flaky;
      const stray = firstStrayInput(seen, this.base.result);
      // The test has found the control before it gives it to user-event.
      const before = stray === undefined ? undefined : stray - Number(points[stray]?.kind === 'input');
      const actsEarly = before === undefined ? undefined : withWait(schedule, seen, before, stray as number);
      const mended = actsEarly ?? withWait(schedule, seen, failure.point, failure.point);
      if (!mended) return this.lasting(schedule, seen, flaky);
      flaky ??= this.flaky(actsEarly ? 'acts early' : 'looks early', { schedule, result: seen });
      schedule = mended;
    }
    return undefined;
  }

  /** The user's lingering lets the app's timers fire too, so the test has to pass if the replies alone stay slow. */
  async quick(schedule: ReplySchedule): Promise<HuntFinding | undefined> {
    const { result: usual } = this.base;
    const seen = await this.cache.play(schedule);
    if (!seen.failure || seen.unreal || firstStrayInput(seen, usual) !== undefined) return undefined;
    const replies = seen.replies.filter(({ id, realTime, cameAt = LATE }) => {
      return realTime && cameAt < (usual.replies.find((it) => it.id === id)?.cameAt ?? LATE);
    });
    const slow = { ...schedule, held: replies.map(({ key }): [string, number] => [key, LATE]) };
    const right = { schedule: slow, result: await this.cache.play(slow) };
    if (right.result.failure) return undefined;
    return { flake: 'looks late', start: schedule, wrong: { schedule, result: seen }, right, replies };
  }

  /** Under the plain runner no user pauses, and no instant mock is slow. */
  private flaky(flake: FlakeKind, wrong: Base): HuntFinding | undefined {
    const replies = heldIn(wrong.result, wrong.schedule);
    const canHappen = wrong.schedule.pauses.length === 0 && replies.length > 0 && replies.every((it) => it.realTime);
    return canHappen ? { flake, start: wrong.schedule, wrong, right: this.base, replies } : undefined;
  }

  private async atRest(schedule: ReplySchedule, restAt: number): Promise<Base> {
    const resting = { ...schedule, restAt };
    return { schedule: resting, result: await this.cache.play(resting) };
  }

  /** The test fails with every held reply come. */
  private async lasting(
    schedule: ReplySchedule,
    seen: TestRunResult,
    flaky: HuntFinding | undefined,
  ): Promise<HuntFinding | undefined> {
    const point = seen.failure?.point as number;
    if (point === 0) return undefined;
    const [probe, control] = [await this.atRest(schedule, point), await this.atRest(this.base.schedule, point)];
    const getsPast = ({ result }: Base): boolean => (result.failure?.point ?? LATE) > point;
    if (probe.result.pageAtPoint === undefined || probe.result.unreal || control.result.unreal) return undefined;
    if (restsOtherwise(probe.result, control.result)) {
      return getsPast(control) && !getsPast(probe) ? this.race(schedule, probe, control) : undefined;
    }
    const looksLate = failsAlike(seen, control.result);
    const flake = looksLate ? 'looks late' : failsAlike(seen, probe.result) ? 'counts on order' : 'looks early';
    return flaky ?? this.flaky(flake, { schedule, result: seen });
  }

  /** The test has passed. If the app then comes to rest otherwise, the test takes its last looks again at rest. */
  private async undone(
    schedule: ReplySchedule,
    { pageAtEnd, points }: TestRunResult,
  ): Promise<HuntFinding | undefined> {
    if (pageAtEnd === undefined || pageAtEnd === this.base.result.pageAtEnd) return undefined;
    const lastInput = points.findLastIndex(({ events }) => events.length > 0);
    for (let point = points.length - 1; point > Math.max(lastInput, 0, points.length - 1 - MAX_LOOKS); point--) {
      const [probe, control] = [await this.atRest(schedule, point), await this.atRest(this.base.schedule, point)];
      if (probe.result.failure) return control.result.failure ? undefined : this.race(schedule, probe, control);
      // Mocks with timers may make the test's own order the wrong one.
      if (control.result.failure) return this.race(schedule, control, probe);
    }
    return undefined;
  }

  /** Rules out all else that could have made one order fail at rest and not the other. */
  private async race(start: ReplySchedule, wrong: Base, right: Base): Promise<HuntFinding | undefined> {
    const [seen, usual] = [wrong.result, right.result];
    const pages = [seen.pageAtPoint, usual.pageAtPoint];
    if (seen.unreal || usual.unreal || pages.includes(undefined) || !restsOtherwise(seen, usual)) return undefined;
    if (firstStrayInput(seen, usual) !== undefined || !mocksAgree(seen, usual)) return undefined;
    if (heldIn(seen, wrong.schedule).some(({ cameAt }) => cameAt === undefined)) return undefined;
    const replies = overtaken(seen, usual);
    if (replies.length === 0) return undefined;
    // An app may rightly give up on a slow reply, so that must be no slower than it takes to be overtaken.
    const { moves } = seen.trace;
    const held = heldIn(seen, wrong.schedule);
    const unheld = (move: number): boolean => !held.some((reply) => moveOf(seen, reply) === move);
    const passing = replies.flatMap((reply) => overtakers(seen, reply)).filter(unheld);
    const last = Math.max(...passing, ...[...held, ...replies].map((reply) => askedIn(seen, reply)));
    const end = Math.max(...replies.map((reply) => moveOf(seen, reply) ?? 0));
    const dawdles =
      wrong.schedule.dueMs === undefined && moves.slice(last, end).some(({ actor }) => actor === 'timers');
    if (!dawdles || wrong.schedule.held.length === 0) return { start, wrong, right, replies };
    const schedule = { ...wrong.schedule, dueMs: moves[last]?.atMs };
    const result = await this.cache.play(schedule);
    return failsAlike(result, seen) ? this.race(start, { schedule, result }, right) : undefined;
  }
}
