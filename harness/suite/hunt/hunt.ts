import { HUNT_VERSION, type HuntOutcome, type HuntReport } from '../../report/hunt-types';
import { Interrupted } from '../../runners/child';
import { seedFor } from '../../runners/own-schedule';
import { InterleaveError } from '../../trace/interleave-error';
import { type BaselineTest, retryFailures, runPlainPass } from './baseline-test';
import { FreshProcessRuns } from './fresh';
import { digestInId, type FatalRun, type Job, type SearchJob, type Suite } from './jobs';
import { searchTests } from './search-pass';
import type { HuntToken } from './token';

export const DEFAULT_RUNS = 25;
/** In multiples of the plain pass's time: what the searches get, and after how long no run in a new process starts. */
const BUDGET = { searches: 4, whole: 6 };
/** With `seconds`, the searches get this part of the time that is left once each test has had one run. */
const SEARCH_SHARE = 0.7;
/** With `seconds`, what is running when they are over may go on for this long. */
const GRACE_MS = 5000;

export interface HuntProgress {
  stage: 'plain' | 'retry' | 'search' | 'fresh';
  /** This counts files in the plain pass, and tests after it. */
  done: number;
  total?: number;
  findings?: number;
  secondsLeft?: number;
}

export interface HuntOptions {
  /** The runs for each test. If this is given, the time of the plain pass sets no limit. */
  runs?: number;
  /** The time for the whole hunt, in place of the one that follows from the plain pass. */
  seconds?: number;
  seed: number;
  /** Takes only the test's own steps, and adds no input. */
  asWritten?: boolean;
  /** Only the tests of these tokens are examined, each in its token's order. */
  replay?: HuntToken[];
  onProgress(progress: HuntProgress): void;
}

const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);

class Hunt {
  all: BaselineTest[] = [];
  plainMs = 0;
  private readonly startMs = performance.now();
  /** The tests whose judgement has to be checked in new processes. */
  private readonly doubted = new Map<BaselineTest, FatalRun | undefined>();

  constructor(
    private readonly suite: Suite,
    private readonly options: HuntOptions,
  ) {}

  get elapsedMs(): number {
    return performance.now() - this.startMs;
  }

  get wanted(): BaselineTest[] {
    return this.all.filter((test) => !this.options.replay || this.tokenOf(test));
  }

  /** A test that waits for its check in new processes has no verdict yet. */
  outcomeOf(test: BaselineTest): HuntOutcome | undefined {
    const judgement = this.doubted.has(test) ? undefined : test.judgement;
    const isFinding = judgement?.verdict === 'race' || judgement?.verdict === 'flaky';
    return test.flakiness && !isFinding ? { ...test.flakiness, runs: judgement?.runs ?? 0 } : judgement;
  }

  /** With `alone`, a replay leaves out the tests that come before its own in their file. */
  async run(alone = false): Promise<void> {
    await this.runPlainly(alone);
    await this.search();
    await this.searchAfresh();
  }

  private async runPlainly(alone: boolean): Promise<void> {
    const { replay, onProgress } = this.options;
    const [only, startMs] = [replay?.map(({ test }) => test), this.elapsedMs];
    const digests = only?.map(digestInId);
    const selection = digests?.every(Boolean) ? { digests } : {};
    const showFiles = (stage: 'plain' | 'retry') => (done: number) => onProgress({ stage, done });
    showFiles('plain')(0);
    this.all = await runPlainPass({ ...this.suite, selection, onProgress: showFiles('plain') }, { only, alone });
    this.plainMs = this.elapsedMs - startMs;
    if (this.wanted.length === 0) {
      throw new InterleaveError(
        replay
          ? 'No test fits the token. Run the command in the directory of the hunt, with the file and the name of the test unchanged.'
          : `${this.suite.runner.name} ran no test. Check the names of files and the pattern for tests.`,
      );
    }
    if (alone || !this.wanted.some(({ status }) => status === 'failed')) return;
    this.all = await retryFailures({ ...this.suite, selection, onProgress: showFiles('retry') }, this.all);
  }

  private async search(): Promise<void> {
    const tests = this.wanted.filter(({ judgement }) => !judgement);
    if (tests.length === 0) return;
    // Half of the budget is shared out by how long each test takes, and half in equal parts.
    const testsMs = sum(tests.map(({ plainMs }) => plainMs)) || 1;
    const shareOf = ({ plainMs }: BaselineTest): number => (plainMs / testsMs + 1 / tests.length) / 2;
    const [budgetMs, startMs] = [this.searchBudgetMs(testsMs), this.elapsedMs];
    const searched = new Set(tests);
    const jobOf = (test: BaselineTest): Job | undefined =>
      searched.has(test) && !test.judgement
        ? { ...this.searchOf(test), allowedMs: budgetMs && budgetMs * shareOf(test) }
        : this.runOf(test);
    const onProgress = (): void => {
      const done = tests.filter(({ judgement }) => judgement);
      const [share, spentMs] = [sum(done.map(shareOf)), this.elapsedMs - startMs];
      // Until a tenth of the work is done, the estimate is three times the plain pass.
      const wholeMs = share > 0.1 ? spentMs / share : Math.max(3 * this.plainMs, 2 * spentMs);
      this.progress('search', done.length, tests.length, wholeMs - spentMs);
    };
    const onDoubt = (test: BaselineTest, fatalRun?: FatalRun): unknown => this.doubted.set(test, fatalRun);
    await searchTests({ suite: this.suite, all: this.all, jobOf, onDoubt, onProgress }, tests);
  }

  /** Undefined if time is no bound. `testsMs` may exceed the time of the plain pass, since workers run side by side. */
  private searchBudgetMs(testsMs: number): number | undefined {
    const { runs, seconds } = this.options;
    if (seconds) return Math.max(0, SEARCH_SHARE * (seconds * 1000 - this.elapsedMs - this.plainMs));
    return runs ? undefined : BUDGET.searches * Math.max(this.plainMs, testsMs);
  }

  private async searchAfresh(): Promise<void> {
    const { runs, seconds } = this.options;
    const total = this.doubted.size;
    const leftMs = (): number => (seconds ? seconds * 1000 : BUDGET.whole * this.plainMs) - this.elapsedMs;
    const hasTime = (): boolean => (runs !== undefined && !seconds) || leftMs() > 0;
    const onRun = (): void => this.progress('fresh', total - this.doubted.size, total, leftMs());
    const fresh = new FreshProcessRuns({ suite: this.suite, all: this.all, runOf: (test) => this.runOf(test), onRun });
    for (const [test, fatalRun] of this.doubted) {
      void fresh.judge(test, { ...this.searchOf(test), hasTime }, fatalRun).then((judgement) => {
        test.judgement = { ...judgement, runs: (test.judgement?.runs ?? 0) + judgement.runs };
        this.doubted.delete(test);
      });
    }
    await fresh.serve();
  }

  private tokenOf({ id }: BaselineTest): HuntToken | undefined {
    return this.options.replay?.find(({ test }) => id.startsWith(test));
  }

  private searchOf(test: BaselineTest): SearchJob {
    const { runs = DEFAULT_RUNS, seed, asWritten } = this.options;
    const { test: id = test.id, schedule: replay } = this.tokenOf(test) ?? {};
    return {
      kind: 'search',
      id,
      seed: seedFor(test.key, seed),
      maxRuns: runs,
      plainMs: test.plainMs,
      replay,
      asWritten,
    };
  }

  /**
   * A test that is not searched runs as it did in the plain pass, since later tests may count on what it leaves, such as
   * the next number of `useId`. The release that made `h1.` tokens left out the tests that fail.
   */
  private runOf({ status, plainMs }: BaselineTest): Job | undefined {
    const replaysOldToken = this.options.replay?.some(({ test }) => !digestInId(test));
    if (status === 'passed') return { kind: 'run' };
    return status === 'failed' && !replaysOldToken ? { kind: 'run', failedAfterMs: plainMs } : undefined;
  }

  private progress(stage: HuntProgress['stage'], done: number, total: number, leftMs: number): void {
    const findings = this.all.filter((test) => this.outcomeOf(test)?.headline).length;
    const secondsLeft =
      Math.min(leftMs, (this.options.seconds ?? Number.POSITIVE_INFINITY) * 1000 - this.elapsedMs) / 1000;
    this.options.onProgress({ stage, done, total, findings, secondsLeft: Math.max(0, secondsLeft) });
  }
}

/**
 * A replay first runs its test alone, which is quick. If the test cannot be played that way, it needs the tests before
 * it. An `h1.` token always gets those, as it did when it was made.
 */
async function huntOrReplay(hunting: Hunt, { replay }: HuntOptions): Promise<void> {
  if (replay?.every(({ test }) => digestInId(test))) {
    await hunting.run(true);
    const isSettled = ({ judgement }: BaselineTest): unknown => judgement?.token ?? !judgement?.reason;
    if (hunting.wanted.every(isSettled)) return;
  }
  await hunting.run();
}

/** Runs the suite as it is, and then searches each test that passed. A signal ends it early, with what was found. */
export async function hunt(suite: Suite, options: HuntOptions): Promise<[HuntReport, Interrupted | undefined]> {
  const signal = options.seconds ? AbortSignal.timeout(options.seconds * 1000 + GRACE_MS) : undefined;
  const hunting = new Hunt({ ...suite, signal }, options);
  let [interruption, outOfTime]: [Interrupted?, true?] = [];
  try {
    await huntOrReplay(hunting, options);
  } catch (error) {
    if (error instanceof Interrupted) interruption = error;
    else if (signal?.aborted && error === signal.reason) outOfTime = true;
    else throw error;
  }
  const { wanted, plainMs, elapsedMs } = hunting;
  const seconds = (ms: number): number => Math.round(ms / 100) / 10;
  const report: HuntReport = {
    version: HUNT_VERSION,
    kind: 'hunt',
    tests: wanted.flatMap((test) => {
      const outcome = hunting.outcomeOf(test);
      return outcome ? { ...test.names, ...outcome } : [];
    }),
    interrupted: (interruption ?? outOfTime) && true,
    outOfTime,
    notTried: wanted.flatMap((test) => (hunting.outcomeOf(test) ? [] : test.names)),
    seconds: { plain: seconds(plainMs), whole: seconds(elapsedMs) },
  };
  return [report, interruption];
}
