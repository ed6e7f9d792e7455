import { setImmediate } from 'node:timers/promises';
import type { HuntOutcome } from '../../report/hunt-types';
import type { TestFile } from '../../runners/runner';
import type { ReplySchedule, TestRunResult } from '../../scenario/existing-test/types';
import type { BaselineTest } from './baseline-test';
import { describeFatalRun, ProcessLost, RunTracker } from './fatal-run';
import { type FatalRun, type Job, loopPass, type SearchJob, type Suite, todayMs } from './jobs';
import { judgeTest } from './judge';
import type { PlaySchedule, RunFlags } from './run-cache';

interface QueuedRun {
  test: BaselineTest;
  schedule: ReplySchedule;
  flags: RunFlags;
  resolve(result: TestRunResult): void;
  reject(error: Error): void;
}

interface FreshRequest {
  suite: Suite;
  all: readonly BaselineTest[];
  /** The job of a test that only comes before the one that is played. */
  runOf(test: BaselineTest): Job | undefined;
  onRun(): void;
}

/**
 * Plays tests that keep state in modules, which only a new process puts back. In each round every such test of every
 * file gets one run, after the tests before it have run as they do under the runner.
 */
export class FreshProcessRuns {
  private queued: QueuedRun[] = [];

  constructor(private readonly request: FreshRequest) {}

  /**
   * Searches a test anew. `fatalRun` took down the process of its first search. If that happens again in a new process,
   * the order alone is the cause, and it is a race.
   */
  async judge(test: BaselineTest, job: SearchJob & { hasTime(): boolean }, fatalRun?: FatalRun): Promise<HuntOutcome> {
    // A token was confirmed when it was made.
    if (fatalRun && job.replay) return { ...describeFatalRun(job.id, fatalRun, job.replay), runs: 0 };
    const runs = new RunTracker();
    let current: ReturnType<RunTracker['begin']> = fatalRun;
    const play: PlaySchedule = async (schedule, flags) => {
      current = runs.begin(schedule);
      const result = await this.play(test, schedule, flags);
      runs.end(result);
      return result;
    };
    try {
      if (fatalRun) await this.play(test, fatalRun.schedule, { confirms: true });
      return await judgeTest(play, { ...job, startMs: todayMs(), path: test.file.path, isFresh: true });
    } catch (error) {
      const count = runs.count + (fatalRun ? 1 : 0);
      if (!current || !(error instanceof ProcessLost) || error.fatality === 'idle')
        return { verdict: 'unsuited', runs: count, reason: (error as Error).message };
      return { ...describeFatalRun(job.id, { ...current, fatality: error.fatality }, job.replay), runs: count };
    }
  }

  /** Resolves when no further run is queued. */
  async serve(): Promise<void> {
    for (await setImmediate(); this.queued.length > 0; await setImmediate()) await this.round();
  }

  private play(test: BaselineTest, schedule: ReplySchedule, flags: RunFlags): Promise<TestRunResult> {
    this.request.onRun();
    return new Promise((resolve, reject) => this.queued.push({ test, schedule, flags, resolve, reject }));
  }

  private async round(): Promise<void> {
    const { suite, all, runOf } = this.request;
    const files = new Set(this.queued.map(({ test }) => test.file));
    const served: QueuedRun[] = [];
    const jobsByFile = [...files].map((file): [TestFile, [string, Job | undefined][]] => {
      const own = this.queued.filter(({ test }) => test.file === file);
      const alone = own.find(({ flags }) => flags.confirms);
      const queued = alone ? [alone] : own;
      const tests = all.filter((test) => test.file === file);
      const schedules = new Map(queued.map(({ test, schedule }) => [test, schedule]));
      const last = tests.findLastIndex((test) => schedules.has(test));
      const jobs = tests.slice(0, last + 1).map((test): [string, Job | undefined] => {
        const schedule = schedules.get(test);
        return [test.key, schedule ? { kind: 'play', schedule, plainMs: test.plainMs } : runOf(test)];
      });
      served.push(...queued);
      return [file, jobs];
    });
    this.queued = this.queued.filter((run) => !served.includes(run));
    let pass = loopPass(suite, jobsByFile);
    // A worker may die outside any test, through no fault of its file.
    const isLost = (await pass.run()).some((file) => file.error && pass.historyOf(file).results.size === 0);
    if (isLost) {
      pass = loopPass(suite, jobsByFile);
      await pass.run();
    }
    for (const { test, resolve, reject } of served) {
      const { results, fatal } = pass.historyOf(test.file);
      const { result, judgement } = results.get(test.key) ?? {};
      if (result) resolve(result);
      else reject(judgement ? new Error(judgement.reason) : new ProcessLost(fatal.get(test.key) ?? 'idle'));
    }
  }
}
