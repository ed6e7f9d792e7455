import { HUNT_VERSION, type HuntReport } from '../../report/hunt-types';
import { Interrupted } from '../../runners/child';
import { seedFor } from '../../runners/own-schedule';
import { PluginRun } from '../../runners/run-with-plugin';
import type { TestFile } from '../../runners/runner';
import { InterleaveError } from '../../trace/interleave-error';
import { type BaselineTest, baselineTestsOf, FATAL } from './baseline-test';
import { FreshProcessRuns } from './fresh';
import { HUNT_PLUGIN, type Job, type JobResult, loopPass, type Suite } from './jobs';
import { judgeTest } from './judge';
import type { HuntToken } from './token';

export const DEFAULT_RUNS = 25;
/** In multiples of the plain pass's time: what the searches get, and after how long no run in a new process starts. */
const BUDGET = { searches: 4, whole: 6 };
const PROGRESS_MS = 1000;

export interface HuntProgress {
  stage: 'plain' | 'search' | 'fresh';
  /** This counts files in the plain pass, and tests after it. */
  done: number;
  total?: number;
  findings?: number;
  secondsLeft?: number;
}

export interface HuntOptions {
  /** The runs for each test. If this is given, the time of the plain pass sets no limit. */
  runs?: number;
  seed: number;
  /** Only the tests of these tokens are examined, each in its token's order. */
  replay?: HuntToken[];
  onProgress(progress: HuntProgress): void;
}

const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);

class Hunt {
  all: BaselineTest[] = [];
  plainMs = 0;
  private readonly startMs = performance.now();
  private readonly needFresh = new Set<BaselineTest>();

  constructor(
    private readonly suite: Suite,
    private readonly options: HuntOptions,
  ) {}

  get elapsedMs(): number {
    return performance.now() - this.startMs;
  }

  get wanted(): BaselineTest[] {
    const { replay } = this.options;
    return this.all.filter(({ id }) => !replay || replay.some(({ test }) => test === id));
  }

  async runPlainly(): Promise<void> {
    const { replay, onProgress } = this.options;
    const showFiles = (done: number): void => onProgress({ stage: 'plain', done });
    const plugin = { module: HUNT_PLUGIN, settings: { only: replay?.map(({ test }) => test) } };
    const plain = new PluginRun<JobResult>({ ...this.suite, selection: {}, onProgress: showFiles }, plugin);
    showFiles(0);
    const files = await plain.run();
    this.plainMs = this.elapsedMs;
    this.all = files
      .sort((a, b) => a.path.localeCompare(b.path, 'en'))
      .flatMap((file) => baselineTestsOf(file, plain.historyOf(file)));
    if (this.wanted.length > 0) return;
    throw new InterleaveError(
      replay
        ? 'No test fits the token. Run the command in the directory of the hunt, with the file and the name of the test unchanged.'
        : `${this.suite.runner.name} ran no test. Check the names of files and the pattern for tests.`,
    );
  }

  async search(): Promise<void> {
    const tests = this.wanted.filter(({ passes }) => passes);
    if (tests.length === 0) return;
    const byFile = new Map<TestFile, BaselineTest[]>(tests.map(({ file }) => [file, []]));
    for (const test of this.all) if (test.passes) byFile.get(test.file)?.push(test);
    // Half of the budget is shared out by how long each test takes, and half in equal parts. The sum of the tests'
    // times may exceed that of the plain pass, since workers run side by side.
    const testsMs = sum(tests.map(({ plainMs }) => plainMs)) || 1;
    const shareOf = ({ plainMs }: BaselineTest): number => (plainMs / testsMs + 1 / tests.length) / 2;
    const budgetMs = BUDGET.searches * Math.max(this.plainMs, testsMs);
    const searched = new Set(tests);
    const jobOf = (test: BaselineTest): [string, Job] => {
      const allowedMs = this.options.runs ? undefined : budgetMs * shareOf(test);
      return [test.key, searched.has(test) ? { kind: 'search', ...this.searchOf(test), allowedMs } : { kind: 'run' }];
    };
    const pass = loopPass(
      this.suite,
      [...byFile].map(([file, own]) => [file, own.map(jobOf)]),
    );
    const collect = (): void => {
      for (const [file, own] of byFile) {
        const open = own.filter((test) => searched.has(test) && !test.judgement);
        const history = open.length > 0 ? pass.historyOf(file) : undefined;
        for (const test of open) {
          const [result, fatality] = [history?.results.get(test.key), history?.fatal.get(test.key)];
          test.judgement =
            result?.judgement ??
            (fatality && { verdict: 'unsuited', runs: 1, reason: `on the loop ${FATAL[fatality]}` });
          if (result?.needsFresh) this.needFresh.add(test);
        }
      }
    };
    const show = (): void => {
      collect();
      const done = tests.filter(({ judgement }) => judgement);
      const [share, spentMs] = [sum(done.map(shareOf)), this.elapsedMs - this.plainMs];
      // Until a tenth of the work is done, the estimate is three times the plain pass.
      const wholeMs = share > 0.1 ? spentMs / share : Math.max(3 * this.plainMs, 2 * spentMs);
      this.progress('search', done.length, tests.length, wholeMs - spentMs);
    };
    show();
    const timer = setInterval(show, PROGRESS_MS);
    const outcomes = await pass.run().finally(() => {
      clearInterval(timer);
      collect();
    });
    for (const test of tests.filter(({ judgement }) => !judgement)) {
      const outcome = outcomes.find(({ path, project }) => path === test.file.path && project === test.file.project);
      const error = outcome?.error ?? outcome?.read().find(({ name }) => name === test.names.name)?.failure;
      const reason = error
        ? `on the loop its file fails: ${error.trim()}`
        : 'its runner did not hand it over: Jest needs jest-circus in jsdom or Node, and a test the same name in each run';
      test.judgement = { verdict: 'unsuited', runs: 0, reason };
    }
  }

  async searchAfresh(): Promise<void> {
    const plays = new FreshProcessRuns(this.suite, this.all);
    const total = this.needFresh.size;
    const leftMs = (): number => BUDGET.whole * this.plainMs - this.elapsedMs;
    const hasTime = (): boolean => this.options.runs !== undefined || leftMs() > 0;
    for (const test of this.needFresh) {
      const before = test.judgement?.runs ?? 0;
      const own = { ...this.searchOf(test), path: test.file.path, hasTime, isFresh: true };
      const play: Parameters<typeof judgeTest>[0] = (schedule, flags) => {
        this.progress('fresh', total - this.needFresh.size, total, leftMs());
        return plays.play(test, schedule, flags);
      };
      test.judgement = undefined;
      void judgeTest(play, own)
        .catch(({ message }: Error) => ({ verdict: 'unsuited' as const, runs: 1, reason: message }))
        .then((judgement) => {
          test.judgement = { ...judgement, runs: before + judgement.runs };
          this.needFresh.delete(test);
        });
    }
    await plays.serve();
  }

  private searchOf({ id, key, plainMs }: BaselineTest): Omit<Extract<Job, { kind: 'search' }>, 'kind'> {
    const { runs = DEFAULT_RUNS, seed, replay } = this.options;
    return {
      id,
      seed: seedFor(key, seed),
      maxRuns: runs,
      plainMs,
      replay: replay?.find(({ test }) => test === id)?.schedule,
    };
  }

  private progress(stage: HuntProgress['stage'], done: number, total: number, leftMs: number): void {
    const findings = this.all.filter(({ judgement }) => judgement?.token).length;
    this.options.onProgress({ stage, done, total, findings, secondsLeft: Math.max(0, leftMs / 1000) });
  }
}

/** Runs the suite as it is, and then searches each test that passed. A signal ends it early, with what was found. */
export async function hunt(suite: Suite, options: HuntOptions): Promise<[HuntReport, Interrupted | undefined]> {
  const hunting = new Hunt(suite, options);
  let interruption: Interrupted | undefined;
  try {
    await hunting.runPlainly();
    await hunting.search();
    await hunting.searchAfresh();
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
    interruption = error;
  }
  const { wanted, plainMs, elapsedMs } = hunting;
  const seconds = (ms: number): number => Math.round(ms / 100) / 10;
  const report: HuntReport = {
    version: HUNT_VERSION,
    kind: 'hunt',
    tests: wanted.flatMap(({ names, judgement }) => (judgement ? { ...names, ...judgement } : [])),
    interrupted: interruption && true,
    notTried: wanted.flatMap(({ names, judgement }) => (judgement ? [] : names)),
    seconds: { plain: seconds(plainMs), whole: seconds(elapsedMs) },
  };
  return [report, interruption];
}
