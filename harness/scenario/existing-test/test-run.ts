import { noticeQueryClients } from '../../react/libraries/query-clients';
import { cutTrace, endOfTrace } from '../../trace/cut';
import type { Sim } from '../sim/sim';
import type { StepContext } from '../sim/step-context';
import { AwaitPoints } from './await-points';
import { followLibraries, type Wrappers } from './libraries';
import { MockInterceptor } from './mock-interceptor';
import { readPage } from './page-reading';
import { MockReplies } from './replies';
import { fakeClock, TestScheduler } from './test-scheduler';
import type { ExistingTest, ReplySchedule, TestRunOptions } from './types';

/** A runner's own promises take about this many microtasks between a hook and the test. */
const TICKS_BETWEEN_STEPS = 30;

/** A test's hooks and its function, as the scenario of one run. */
export class TestRun {
  readonly replies: MockReplies;
  readonly points: AwaitPoints;
  readonly outcome: { pageAtEnd?: string; cleanupError?: unknown; failed?: { error: unknown; point: number } } = {};
  cleanedUp = false;
  private readonly scheduler: TestScheduler;
  private readonly interceptor: MockInterceptor;

  constructor(
    private readonly context: StepContext,
    sim: Sim,
    private readonly test: ExistingTest,
    schedule: ReplySchedule,
    theirs: Wrappers,
  ) {
    const { run, driver } = context;
    this.replies = new MockReplies(run, schedule.held);
    this.scheduler = new TestScheduler(run, driver.mover, this.replies, schedule);
    this.points = new AwaitPoints(run, this.scheduler, this.replies, schedule);
    this.interceptor = new MockInterceptor(sim, run, this.replies);
    followLibraries(run, test, theirs, this.points, this.interceptor);
    run.invariants.push(noticeQueryClients(run.recorder));
    this.points.onPoint = () => {
      this.noteSoftFailure();
      this.interceptor.adopt();
    };
  }

  async play({ rests, idleMs = this.test.timeoutMs }: TestRunOptions): Promise<void> {
    const { scheduler, replies, outcome, test } = this;
    const waitsInVain = (): Error => new Error(`The test waited ${idleMs} ms for something that the loop cannot give.`);
    const mayRest = (): boolean => rests === true && !outcome.failed && replies.all.length > 0;
    const cleanUp = async (): Promise<void> => {
      this.interceptor.stop();
      this.cleanedUp = true;
      for (const cleanup of test.cleanups()) {
        await (async () => cleanup())().catch((error) => (outcome.cleanupError ??= error));
      }
    };
    // With no rest to be had, no task may come between the test and its hooks, as none does under the runner.
    const whole = async (): Promise<void> => {
      await this.steps().catch((error) => this.fail(error));
      this.noteSoftFailure();
      replies.point = undefined;
      if (mayRest()) await scheduler.between(() => this.rest());
      else if (outcome.failed) this.endTrace();
      await cleanUp();
      // A library that shares requests would wait in the next play for one that never ended.
      if (replies.held.length > 0) await scheduler.between(() => scheduler.rest());
    };
    if (await scheduler.play(whole, idleMs)) return;
    if (this.cleanedUp) outcome.cleanupError ??= waitsInVain();
    else {
      this.fail(waitsInVain());
      replies.unreal = 'it ran out of real time';
    }
  }

  private async steps(): Promise<void> {
    for (const step of this.test.steps) {
      this.interceptor.adopt();
      await step();
      for (let tick = 0; step !== this.test.steps.at(-1) && tick < TICKS_BETWEEN_STEPS; tick++) await undefined;
    }
  }

  private async rest(): Promise<void> {
    await this.scheduler.rest();
    this.outcome.pageAtEnd = readPage(this.context.run, fakeClock());
  }

  /** The unmounting is no part of a failure's story. */
  private endTrace(): void {
    const { recorder, restorers } = this.context.run;
    const end = endOfTrace(recorder.trace);
    restorers.push(() => cutTrace(recorder.trace, end, ['requests', 'logs', 'warnings', 'errors']));
  }

  private noteSoftFailure(): void {
    const error = this.test.softFailure();
    if (error) this.fail(error);
  }

  private fail(error: unknown): void {
    this.outcome.failed ??= { error, point: this.points.all.length - 1 };
  }
}
