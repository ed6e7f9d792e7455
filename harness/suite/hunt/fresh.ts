import { setImmediate } from 'node:timers/promises';
import type { TestFile } from '../../runners/runner';
import type { ReplySchedule, TestRunResult } from '../../scenario/existing-test/types';
import type { BaselineTest } from './baseline-test';
import { type Job, loopPass, type Suite } from './jobs';
import type { RunFlags } from './run-cache';

interface QueuedRun {
  test: BaselineTest;
  schedule: ReplySchedule;
  flags: RunFlags;
  resolve(result: TestRunResult): void;
  reject(error: Error): void;
}

/**
 * Plays tests that keep state in modules, which only a new process puts back. In each round every such test of every
 * file gets one run, after the tests before it have run as they do under the runner.
 */
export class FreshProcessRuns {
  private queued: QueuedRun[] = [];

  constructor(
    private readonly suite: Suite,
    private readonly all: readonly BaselineTest[],
  ) {}

  play(test: BaselineTest, schedule: ReplySchedule, flags: RunFlags): Promise<TestRunResult> {
    return new Promise((resolve, reject) => this.queued.push({ test, schedule, flags, resolve, reject }));
  }

  /** Resolves when no further run is queued. */
  async serve(): Promise<void> {
    for (await setImmediate(); this.queued.length > 0; await setImmediate()) await this.round();
  }

  private async round(): Promise<void> {
    const files = new Set(this.queued.map(({ test }) => test.file));
    const served: QueuedRun[] = [];
    const jobsByFile = [...files].map((file): [TestFile, [string, Job][]] => {
      const own = this.queued.filter(({ test }) => test.file === file);
      const alone = own.find(({ flags }) => flags.confirms);
      const queued = alone ? [alone] : own;
      const tests = this.all.filter((test) => test.file === file && test.passes);
      const schedules = new Map(queued.map(({ test, schedule }) => [test, schedule]));
      const last = tests.findLastIndex((test) => schedules.has(test));
      const jobs = tests.slice(0, last + 1).map((test): [string, Job] => {
        const schedule = schedules.get(test);
        return [test.key, schedule ? { kind: 'play', schedule, plainMs: test.plainMs } : { kind: 'run' }];
      });
      served.push(...queued);
      return [file, jobs];
    });
    this.queued = this.queued.filter((run) => !served.includes(run));
    const pass = loopPass(this.suite, jobsByFile);
    await pass.run();
    for (const { test, resolve, reject } of served) {
      const { result, judgement } = pass.historyOf(test.file).results.get(test.key) ?? {};
      if (result) resolve(result);
      else reject(new Error(judgement?.reason ?? 'on the loop it hangs, or ends its process'));
    }
  }
}
