import type { HuntOutcome } from '../../report/hunt-types';
import { findOwnSchedule } from '../../runners/own-schedule';
import { LATE, type ReplySchedule, type TestRunResult } from '../../scenario/existing-test/types';
import { askedInTest, failsAlike, heldIn } from './compare-runs';
import { describeFinding } from './describe';
import { type Base, keyOfSchedule, type PlaySchedule, RunCache, Unrepeatable } from './run-cache';
import { patientSchedule, quickSchedules, slowSchedules } from './schedules';
import { formatHuntToken } from './token';
import { type HuntFinding, Triage } from './triage';

/** However little time there is, this many schedules are tried, so that a busy machine gives the same verdicts. */
const LEAST_SCHEDULES = 3;
const MAX_SHRINKS = 4;

export interface SearchedTest {
  /** See `testId`. */
  id: string;
  path: string;
  seed: number;
  /** The date at which its runs start. A token's own date goes before it. */
  startMs?: number;
  /** Only the test's own steps are tried. */
  asWritten?: boolean;
  maxRuns: number;
  hasTime(): boolean;
  /** The only schedule to examine, from a token. */
  replay?: ReplySchedule;
  /** Each run has a process of its own, so no run can leave anything behind for the next. */
  isFresh?: boolean;
}

type Attempt = { schedule: ReplySchedule; base: Base };

const idsOf = (result: TestRunResult): string =>
  askedInTest(result)
    .map(({ key }) => key)
    .sort()
    .join();

class Judge {
  readonly cache: RunCache;
  private spent = false;
  /** Why a finding was dropped. */
  private doubt: string | undefined;

  constructor(
    play: PlaySchedule,
    private readonly test: SearchedTest,
  ) {
    this.cache = new RunCache((schedule, flags) => play(this.completed(schedule), flags));
  }

  /** A schedule with what all runs of the test share. */
  private completed(schedule: ReplySchedule): ReplySchedule {
    const { replay, startMs } = this.test;
    return { ...schedule, version: replay?.version, startMs: replay ? replay.startMs : startMs };
  }

  async judge(): Promise<Omit<HuntOutcome, 'runs'>> {
    const { cache, test } = this;
    const own = await findOwnSchedule((schedule) => cache.play(schedule), test.replay?.seed ?? test.seed);
    const { failure } = own.result;
    if (failure) {
      const where = failure.line ? ` at line ${failure.line}` : '';
      return { verdict: 'unsuited', reason: `on the loop it fails${where}: ${failure.message}` };
    }
    const runsBefore = cache.runs;
    const [finding, run] = await this.search(own);
    if (cache.runs > runsBefore && !test.isFresh) await this.assertRepeats(own, true);
    if (!finding) return { verdict: 'steady', spent: this.spent || undefined, reason: this.doubt };
    const token = formatHuntToken({ test: test.id, schedule: this.completed(finding.start) });
    return { token, ...describeFinding(finding, test.path, test.replay ? undefined : run) };
  }

  /** Gives the first race, or else the first flaky failure, with the number of the run that led to it. */
  private async search(own: Base): Promise<[HuntFinding | undefined, number]> {
    const { cache, test } = this;
    const tried = new Set<string>();
    let flaky: [HuntFinding | undefined, number] = [undefined, 0];
    for await (const attempt of this.schedules(own)) {
      const key = keyOfSchedule(this.inEffect(attempt));
      if (tried.has(key)) continue;
      this.spent = !test.replay && (cache.runs >= test.maxRuns || (tried.size >= LEAST_SCHEDULES && !test.hasTime()));
      if (this.spent) break;
      tried.add(key);
      const run = cache.runs + 1;
      const found = await this.examine(attempt, own);
      if (!found || (found.flake && flaky[0])) continue;
      const finding = await this.shrink(found, attempt.base, own);
      if (!(await this.confirms(finding))) continue;
      if (!finding.flake) return [finding, run];
      flaky = [finding, run];
    }
    return flaky;
  }

  /** The schedules to try. Those in which the user types at once alternate with those in which the user waits for timers. */
  private async *schedules(own: Base): AsyncGenerator<Attempt> {
    const { replay } = this.test;
    if (replay) {
      const base = await this.cache.run({ ...replay, held: [], lingers: [] });
      const known = new Set(base.result.replies.map(({ key }) => key));
      if (!base.result.failure && replay.held.every(([key]) => known.has(key))) yield { schedule: replay, base };
      else this.doubt = 'the token no longer fits: the test or the app has changed';
      return;
    }
    const lists = [{ base: own, schedules: slowSchedules(own) }];
    for (let round = 0; lists.length > 0; round++) {
      for (const list of [...lists]) {
        const { value: schedule } = list.schedules.next();
        if (schedule) yield { schedule, base: list.base };
        else lists.splice(lists.indexOf(list), 1);
      }
      if (round > 0) continue;
      for (const schedule of quickSchedules(own)) yield { schedule, base: own };
      const patient = this.cache.runs < this.test.maxRuns && patientSchedule(own);
      const base = patient && (await this.cache.run(patient));
      if (base && !base.result.failure) lists.unshift({ base, schedules: slowSchedules(base) });
    }
  }

  /** A reply is released when the test cannot go on without it, so holding it beyond that point is the same as `LATE`. */
  private inEffect({ schedule, base }: Attempt): ReplySchedule {
    const held = schedule.held.map(([key, until]): [string, number] => {
      const alone = this.cache.recall({ ...base.schedule, held: [[key, LATE]] });
      const needed = alone?.replies.find((reply) => reply.key === key)?.cameAt ?? alone?.failure?.point ?? LATE;
      return [key, until > needed ? LATE : until];
    });
    return { ...schedule, held };
  }

  private async examine({ schedule, base }: Attempt, own: Base): Promise<HuntFinding | undefined> {
    const triage = new Triage(this.cache, base);
    if (schedule.lingers.length > 0) return triage.quick(schedule);
    // Up to the first held reply this run equals `base`. If that request never came, the test does not repeat itself.
    const isHeld = heldIn(await this.cache.play(schedule), schedule).length > 0;
    if (!isHeld && !this.test.isFresh) await this.assertRepeats(own);
    return triage.slow(schedule);
  }

  /** One slow reply is easier to understand than several. */
  private async shrink(finding: HuntFinding, base: Base, own: Base): Promise<HuntFinding> {
    const { start, flake } = finding;
    const canShrink = start.held.length > 1 && !this.test.replay && !this.test.isFresh;
    for (const one of canShrink ? start.held.slice(0, MAX_SHRINKS) : []) {
      const simpler = await this.examine({ schedule: { ...start, held: [one] }, base }, own);
      if (simpler && !simpler.flake === !flake) return simpler;
    }
    return finding;
  }

  /** A finding counts only if its failing run and its passing run both go the same way again. */
  private async confirms({ wrong, right, flake }: HuntFinding): Promise<boolean> {
    const rightAgain = await this.cache.replay(right.schedule, { confirms: true });
    const wrongAgain = await this.cache.replay(wrong.schedule, { confirms: true });
    const samePages =
      rightAgain.pageAtPoint === right.result.pageAtPoint && wrongAgain.pageAtPoint === wrong.result.pageAtPoint;
    const staysRight = right.result.failure ? failsAlike(rightAgain, right.result) : !rightAgain.failure;
    if (staysRight && failsAlike(wrongAgain, wrong.result) && (flake || samePages)) return true;
    if (!this.test.isFresh) throw new Unrepeatable();
    this.doubt = 'it failed in one order, but not in the same way when that was replayed';
    return false;
  }

  private async assertRepeats({ schedule, result }: Base, isLast = false): Promise<void> {
    const again = await this.cache.replay(schedule, { isLast });
    if (again.failure || idsOf(again) !== idsOf(result)) throw new Unrepeatable();
  }
}

/** Searches the reply schedules of a test that passes under the plain runner. Throws `Unrepeatable` unless `isFresh`. */
export async function judgeTest(play: PlaySchedule, test: SearchedTest): Promise<HuntOutcome> {
  const judging = new Judge(play, test);
  return { ...(await judging.judge()), runs: judging.cache.runs };
}
