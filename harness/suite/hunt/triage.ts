import { LATE, type ReplySchedule, type TestRunResult } from '../../scenario/existing-test/types';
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
import type { FlakeKind, HuntFinding } from './finding';
import type { Base, RunCache } from './run-cache';
import { holding } from './schedules';

/** How many missing waits may be made up for in one schedule. */
const MAX_ADDED_WAITS = 6;
/** How many of a test's last await points are tried again with the app at rest. */
const MAX_LOOKS = 3;

/** The schedule as if the test waited at `point` for the held replies that it missed there. Undefined if it missed none. */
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

const restsDifferently = (seen: TestRunResult, usual: TestRunResult): boolean =>
  seen.pageAtPoint !== usual.pageAtPoint || doubled(seen, usual).length > 0;

/** When a test goes differently under some schedule than in `base`, this finds out by further runs whether the app or the test is at fault. */
export class Triage {
  constructor(
    private readonly cache: RunCache,
    private readonly base: Base,
  ) {}

  /** Gives the test each wait that it needs, until it passes or no wait helps. */
  async slow(start: ReplySchedule): Promise<HuntFinding | undefined> {
    let flaky: HuntFinding | undefined;
    let schedule = start;
    for (let added = 0; added <= MAX_ADDED_WAITS; added++) {
      const seen = await this.cache.play(schedule);
      const { failure, points } = seen;
      if (seen.unreal) return undefined;
      if (!failure) return (await this.undoneLater(schedule, seen)) ?? flaky;
      const stray = firstStrayInput(seen, this.base.result);
      // The test has found the control before it gives it to user-event.
      const before = stray === undefined ? undefined : stray - Number(points[stray]?.kind === 'input');
      const actsEarly = before === undefined ? undefined : withWait(schedule, seen, before, stray as number);
      const withItsWait = actsEarly ?? withWait(schedule, seen, failure.point, failure.point);
      if (!withItsWait) return this.failsWithAllReplies(schedule, seen, flaky);
      flaky ??= this.flaky(actsEarly ? 'acts early' : 'looks early', { schedule, result: seen });
      schedule = withItsWait;
    }
    return undefined;
  }

  /** Examines a schedule with early replies. Lingering also fires the app's timers, so the test must pass with those alone. */
  async quick(schedule: ReplySchedule): Promise<HuntFinding | undefined> {
    const { result: usual } = this.base;
    const seen = await this.cache.play(schedule);
    if (!seen.failure || seen.unreal) return undefined;
    // After a wait, an input that meets another control is the very fault: the test kept an element that the reply replaced.
    const followsWait = schedule.lingers.every((point) => usual.points[point]?.kind === 'wait');
    if (!followsWait && firstStrayInput(seen, usual) !== undefined) return undefined;
    const replies = seen.replies.filter(({ id, realTime, cameAt = LATE }) => {
      return realTime && cameAt < (usual.replies.find((it) => it.id === id)?.cameAt ?? LATE);
    });
    const right = await this.cache.run(holding(schedule, replies));
    if (right.result.failure) return undefined;
    return { flake: 'looks late', start: schedule, wrong: { schedule, result: seen }, right, replies };
  }

  /** Examines a schedule in which waits end before React's effects, and finds the last such wait that is enough alone. */
  async hurried(schedule: ReplySchedule): Promise<HuntFinding | undefined> {
    let wrong = await this.cache.run(schedule);
    const { failure, unreal } = wrong.result;
    if (!failure || unreal) return undefined;
    const suspects = (schedule.hurries ?? []).filter((point) => point <= failure.point).slice(-MAX_LOOKS);
    for (const point of suspects.toReversed()) {
      const alone = await this.cache.run({ ...schedule, hurries: [point] });
      if (!failsAlike(alone.result, wrong.result)) continue;
      wrong = alone;
      break;
    }
    return { flake: 'misses effects', start: wrong.schedule, wrong, right: this.base, replies: [] };
  }

  /**
   * A test is flaky only if the schedule can occur under the plain runner. There no user pauses, no instant mock is slow,
   * and timers keep their order.
   */
  private flaky(flake: FlakeKind, wrong: Base): HuntFinding | undefined {
    const replies = heldIn(wrong.result, wrong.schedule);
    const canBeSlow = replies.every(({ realTime, passedByTimer }) => realTime && !passedByTimer);
    const canHappen = wrong.schedule.pauses.length === 0 && replies.length > 0 && canBeSlow;
    return canHappen ? { flake, start: wrong.schedule, wrong, right: this.base, replies } : undefined;
  }

  /** The runs of `schedule` and of the base, each with the app brought to rest at an await point. */
  private async atRest(schedule: ReplySchedule, restAt: number): Promise<[Base, Base]> {
    return [await this.cache.run({ ...schedule, restAt }), await this.cache.run({ ...this.base.schedule, restAt })];
  }

  /** The test fails though every held reply has come. The app is at fault if it also comes to rest on another page. */
  private async failsWithAllReplies(
    schedule: ReplySchedule,
    seen: TestRunResult,
    flaky: HuntFinding | undefined,
  ): Promise<HuntFinding | undefined> {
    const point = seen.failure?.point as number;
    if (point === 0) return undefined;
    const [probe, control] = await this.atRest(schedule, point);
    const getsPast = ({ result }: Base): boolean => (result.failure?.point ?? LATE) > point;
    if (probe.result.pageAtPoint === undefined || probe.result.unreal || control.result.unreal) return undefined;
    if (restsDifferently(probe.result, control.result)) {
      return getsPast(control) && !getsPast(probe) ? this.ofApp(schedule, probe, control) : undefined;
    }
    const looksLate = failsAlike(seen, control.result);
    const flake = looksLate ? 'looks late' : failsAlike(seen, probe.result) ? 'counts on order' : 'looks early';
    return flaky ?? this.flaky(flake, { schedule, result: seen });
  }

  /**
   * The test has passed, but a late reply may undo what it saw, as when `findByText("found ab")` matches before the reply
   * to "a" comes. If the app ends on another page, the test's last assertions are made again with the app at rest.
   */
  private async undoneLater(
    schedule: ReplySchedule,
    { pageAtEnd, points }: TestRunResult,
  ): Promise<HuntFinding | undefined> {
    if (pageAtEnd === undefined || pageAtEnd === this.base.result.pageAtEnd) return undefined;
    const lastInput = points.findLastIndex(({ events }) => events.length > 0);
    for (let point = points.length - 1; point > Math.max(lastInput, 0, points.length - 1 - MAX_LOOKS); point--) {
      const [probe, control] = await this.atRest(schedule, point);
      if (probe.result.failure) return control.result.failure ? undefined : this.ofApp(schedule, probe, control);
      // Mocks with timers may make the test's own order the wrong one.
      if (control.result.failure) return this.ofApp(schedule, control, probe);
    }
    return undefined;
  }

  /** Gives a finding against the app, once the test and its mocks are ruled out as the reason why only one run fails at rest. */
  private async ofApp(start: ReplySchedule, wrong: Base, right: Base): Promise<HuntFinding | undefined> {
    const [seen, usual] = [wrong.result, right.result];
    const pages = [seen.pageAtPoint, usual.pageAtPoint];
    if (seen.unreal || usual.unreal || pages.includes(undefined) || !restsDifferently(seen, usual)) return undefined;
    if (firstStrayInput(seen, usual) !== undefined || !mocksAgree(seen, usual)) return undefined;
    const held = heldIn(seen, wrong.schedule);
    if (held.some(({ cameAt }) => cameAt === undefined)) return undefined;
    const replies = overtaken(seen, usual);
    if (replies.length === 0) return undefined;
    // An app may rightly time out on a slow reply. So the failure has to remain when the reply comes just after it was overtaken.
    const { moves } = seen.trace;
    const unheld = (move: number): boolean => !held.some((reply) => moveOf(seen, reply) === move);
    const passing = replies.flatMap((reply) => overtakers(seen, reply)).filter(unheld);
    const last = Math.max(...passing, ...[...held, ...replies].map((reply) => askedIn(seen, reply)));
    const end = Math.max(...replies.map((reply) => moveOf(seen, reply) ?? 0));
    const timersCameFirst =
      wrong.schedule.dueMs === undefined && moves.slice(last, end).some(({ actor }) => actor === 'timers');
    if (!timersCameFirst || wrong.schedule.held.length === 0) return { start, wrong, right, replies };
    const prompt = await this.cache.run({ ...wrong.schedule, dueMs: moves[last]?.atMs });
    return failsAlike(prompt.result, seen) ? this.ofApp(start, prompt, right) : undefined;
  }
}
