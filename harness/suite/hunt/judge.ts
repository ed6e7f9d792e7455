import type { HuntOutcome } from '../../report/hunt-types';
import { findOwnSchedule } from '../../runners/own-schedule';
import type { ReplySchedule, TestRunResult } from '../../scenario/existing-test/types';
import { askedInTest } from './compare-runs';
import { describeFinding } from './describe';
import { type Attempt, type ConfirmedFinding, keyOfFinding } from './finding';
import { FileHistory, OneStepFurther } from './one-step-further';
import { OwnSteps, type SearchContext } from './own-steps';
import { type Base, type PlaySchedule, RunCache, Unrepeatable } from './run-cache';
import { formatHuntToken } from './token';

/** A test has one verdict: the first of these for which it has a finding. */
const GRAVEST_FIRST = ['race', 'flaky', 'suspect'] as const;
/** A failed assertion of the test's own makes the clearest report, so this many of its own orders are tried first. */
const HEAD_START = 3;

export interface SearchedTest {
  /** See `testId`. */
  id: string;
  path: string;
  seed: number;
  /** The date at which its runs start. A token's own date goes before it. */
  startMs?: number;
  /** Only the test's own steps are tried. */
  asWritten?: boolean;
  /** Shared by the tests of a file. */
  history?: FileHistory;
  maxRuns: number;
  hasTime(): boolean;
  /** The only schedule to examine, from a token. */
  replay?: ReplySchedule;
  /** Each run has a process of its own, so no run can leave anything behind for the next. */
  isFresh?: boolean;
}

interface Found {
  finding: ConfirmedFinding;
  /** The number of the run that led to it. */
  run: number;
  /** No earlier test of the file has reached its line. */
  isNew: boolean;
}

const idsOf = (result: TestRunResult): string =>
  askedInTest(result)
    .map(({ key }) => key)
    .sort()
    .join();

class Judge {
  readonly cache: RunCache;
  private spent = false;
  /** The first finding with each key. */
  private readonly findings = new Map<string, Found>();
  private readonly history: FileHistory;
  /** Why a finding was dropped. */
  private doubt: string | undefined;

  constructor(
    play: PlaySchedule,
    private readonly test: SearchedTest,
  ) {
    this.history = test.history ?? new FileHistory();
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
    await (test.replay ? this.replay(test.replay, own) : this.search(own));
    if (cache.runs > runsBefore) await this.assertRepeats(own, true);
    const rank = ({ finding, isNew }: Found): number => GRAVEST_FIRST.indexOf(finding.verdict) * 2 + Number(!isNew);
    const [first, ...rest] = [...this.findings.values()].sort((a, b) => rank(a) - rank(b));
    if (!first) return { verdict: 'steady', spent: this.spent || undefined, reason: this.doubt };
    for (const [key, { finding }] of this.findings) if (finding.witness?.sites[0]) this.history.reported.add(key);
    const others = rest
      .filter(({ finding, isNew }) => isNew && finding.witness?.sites[0])
      .map((found) => {
        const { verdict, token, headline, diagnosis } = this.describe(found);
        return { verdict, token, headline, diagnosis };
      });
    return { ...this.describe(first), ...(others.length > 0 && { others }) };
  }

  private describe({ finding, run }: Found): Omit<HuntOutcome, 'runs'> {
    const { id, path, replay } = this.test;
    const token = formatHuntToken({ test: id, schedule: this.completed(finding.start) });
    return { token, ...describeFinding(finding, path, replay ? undefined : run) };
  }

  /**
   * The two searches take turns until each has ended or has used up the budget, or until one finds a race. A race that
   * an earlier test has reached too does not end them, or one line that every test reaches would hide all the others.
   */
  private async search(own: Base): Promise<void> {
    const { cache, test } = this;
    const context = this.contextFor(own);
    const races = (): Found[] => [...this.findings.values()].filter(({ finding }) => finding.verdict === 'race');
    const searches: (AsyncIterator<Attempt> | Iterator<Attempt>)[] = [new OwnSteps(context).attempts()];
    if (!test.asWritten) searches.push(new OneStepFurther(context, this.history).attempts());
    for (let turn = 1; searches[0] && !races().some(({ isNew }) => isNew || test.asWritten); turn++) {
      const { value: attempt, done } = await searches[0].next();
      const isAllowed = !done && cache.runs < test.maxRuns && ((attempt.isNeeded && !races()[0]) || test.hasTime());
      this.spent ||= !done && !isAllowed;
      if (isAllowed) await this.make(attempt.make);
      if (!isAllowed) searches.shift();
      else if (turn >= HEAD_START) searches.push(...searches.splice(0, 1));
    }
  }

  private async replay(schedule: ReplySchedule, own: Base): Promise<void> {
    const base = await this.cache.run({ ...schedule, held: [], lingers: [], hurries: undefined, further: undefined });
    const known = new Set(base.result.replies.map(({ key }) => key));
    const context = this.contextFor(own);
    const noteMissingStep = ({ taken }: TestRunResult): void => {
      if (schedule.further?.step && !taken) this.doubt = 'the control that the token uses is disabled or gone';
    };
    if (base.result.failure || !schedule.held.every(([key]) => known.has(key)))
      this.doubt = 'the token no longer fits: the test or the app has changed';
    else if (schedule.further)
      await this.make(() => new OneStepFurther(context, this.history).attempt(schedule, noteMissingStep));
    else await this.make(() => new OwnSteps(context).attempt(schedule, base));
  }

  private async make(attempt: Attempt['make']): Promise<void> {
    const run = this.cache.runs + 1;
    const finding = await attempt();
    if (!finding) return;
    const key = keyOfFinding(finding);
    if (!this.findings.has(key)) this.findings.set(key, { finding, run, isNew: !this.history.reported.has(key) });
  }

  private contextFor(own: Base): SearchContext {
    const { cache, findings, test } = this;
    return {
      cache,
      own,
      maxRuns: test.maxRuns,
      isFresh: test.isFresh,
      hasFinding: (finding) => findings.has(keyOfFinding(finding)),
      assertRepeats: () => this.assertRepeats(own),
      didNotRepeat: () => {
        if (!test.isFresh) throw new Unrepeatable();
        this.doubt = 'it failed in one order, but not in the same way when that was replayed';
      },
    };
  }

  private async assertRepeats({ schedule, result }: Base, isLast = false): Promise<void> {
    if (this.test.isFresh) return;
    const again = await this.cache.replay(schedule, { isLast });
    if (again.failure || idsOf(again) !== idsOf(result)) throw new Unrepeatable();
  }
}

/** Searches the reply schedules of a test that passes under the plain runner. Throws `Unrepeatable` unless `isFresh`. */
export async function judgeTest(play: PlaySchedule, test: SearchedTest): Promise<HuntOutcome> {
  const judging = new Judge(play, test);
  return { ...(await judging.judge()), runs: judging.cache.runs };
}
