import { noticeQueryClients } from '../../react/libraries/query-clients';
import { existingTestListeners } from '../../react/libraries/testing-library';
import { unbatchedAct } from '../../react/libraries/unbatched-act';
import { cutTrace, endOfTrace } from '../../trace/cut';
import type { Sim } from '../sim/sim';
import type { StepContext } from '../sim/step-context';
import { AwaitPoints } from './await-points';
import { fakeClock } from './fake-clock';
import { lacksAnswer, type OfferedStep, offerSteps } from './further-steps';
import { MockInterceptor } from './mock-interceptor';
import { MockReplies } from './replies';
import { TestScheduler } from './test-scheduler';
import type { ExistingTest, ReplySchedule, TestRunOptions, TestRunResult } from './types';

/** A runner's own promises take about this many microtasks between a hook and the test. */
const TICKS_BETWEEN_STEPS = 30;

/** A test's hooks and its function, as the scenario of one run. */
export class TestRun {
  readonly replies: MockReplies;
  readonly points: AwaitPoints;
  readonly outcome: { cleanupError?: unknown; failed?: { error: unknown; point: number } } = {};
  readonly further: Pick<TestRunResult, 'offered' | 'taken'> = {};
  cleanedUp = false;
  readonly scheduler: TestScheduler;
  private readonly interceptor: MockInterceptor;

  constructor(
    private readonly context: StepContext,
    private readonly sim: Sim,
    private readonly test: ExistingTest,
    private readonly schedule: ReplySchedule,
  ) {
    const { run, driver } = context;
    run.world.clock.epochMs = schedule.startMs ?? run.world.clock.epochMs;
    this.replies = new MockReplies(run, schedule.held);
    this.scheduler = new TestScheduler(run, driver.mover, this.replies, schedule);
    this.points = new AwaitPoints(run.recorder, run.world.version, this.scheduler, this.replies, schedule);
    this.interceptor = new MockInterceptor(sim, run, this.replies);
    this.follow();
    run.invariants.push(noticeQueryClients(run.recorder));
    this.points.onFired = () => run.writes?.causes.eventEnded();
    this.points.onPoint = () => {
      this.noteSoftFailure();
      this.interceptor.adopt();
    };
  }

  async play({ rests, afterBody, idleMs = this.test.timeoutMs }: TestRunOptions): Promise<void> {
    const { scheduler, replies, outcome } = this;
    const { further } = this.schedule;
    let furtherSteps: typeof afterBody;
    const finish = async (): Promise<void> => {
      // Unless the app is to come to rest, no task may run between the test and its hooks, as none does under the runner.
      if (rests && !further && !outcome.failed && replies.all.length > 0)
        await scheduler.between(() => scheduler.readAtRest('pageAtEnd'));
      else if (outcome.failed || further) this.endTrace();
      await this.cleanUp();
      // A library that shares requests between callers would wait in the next run for one that never ended.
      if (replies.held.length > 0) await scheduler.between(() => scheduler.rest());
    };
    await this.perform(idleMs, async () => {
      await this.steps().catch((error) => this.fail(error));
      this.noteSoftFailure();
      replies.point = undefined;
      // A test whose reply stays held is expected to fail.
      if (further) furtherSteps = () => this.goFurther(further.step, idleMs);
      else if (afterBody && !outcome.failed) furtherSteps = afterBody;
      else await finish();
    });
    if (!furtherSteps) return;
    await furtherSteps(this.sim);
    await this.perform(idleMs, finish);
  }

  /** Takes the step, answers the requests that it makes, and then answers the held one. */
  private async goFurther(id: string | undefined, idleMs: number): Promise<void> {
    const { scheduler, replies, context } = this;
    const pass = (work: () => Promise<void>): Promise<void> => this.perform(idleMs, () => scheduler.between(work));
    this.interceptor.adopt();
    await pass(() => scheduler.answerOthers());
    const steps = replies.held.length > 0 ? offerSteps(context.run, this.points.asker) : [];
    const step = steps.find((offered) => offered.id === id);
    if (id === undefined) this.further.offered = steps.map(({ id, kind }) => ({ id, kind }));
    if (step) await this.take(step, () => pass(() => scheduler.answerOthers()));
    if (scheduler.releaseOne()) await pass(() => scheduler.answerOthers());
    context.run.writes?.end();
  }

  private async take({ id, kind, take }: OfferedStep, answer: () => Promise<void>): Promise<void> {
    const {
      replies,
      context: { run },
    } = this;
    const earlier = replies.all;
    const noAnswer = (): void => {
      replies.unreal = 'a mock has no answer for the request that the further step made';
    };
    this.further.taken = { id, kind, move: run.recorder.trace.moves.length };
    this.interceptor.onNoAnswer = noAnswer;
    await take(this.sim).catch((error) => {
      if (run.failure) throw error;
      replies.unreal = 'the further step could not be taken';
    });
    await answer();
    if (replies.all.slice(earlier.length).some((reply) => lacksAnswer(reply, earlier, run.requests.calls))) noAnswer();
  }

  /** For the length of the run, the test's `act`, inputs and waits become await points, and its mocks are intercepted. */
  private follow(): void {
    const {
      context: { run },
      test,
      points,
      interceptor,
    } = this;
    const act = unbatchedAct(run.page, run.react, () => points.afterAct());
    test.act.replacement = (action, real) => {
      interceptor.adopt();
      return act(action, real);
    };
    test.mocks.listener = interceptor.onMockCall;
    existingTestListeners.set(run, points);
    // Under fake timers Vitest's own waits are left alone, because they advance those timers themselves.
    Object.defineProperty(run.host, 'waitInRun', { get: () => (fakeClock() ? undefined : points.wait.bind(points)) });
    run.restorers.push(() => {
      Object.defineProperty(run.host, 'waitInRun', { value: undefined, writable: true });
      interceptor.stop();
      test.act.replacement = undefined;
      test.mocks.listener = undefined;
    });
  }

  /** Runs code of the test as one step of the scenario, with the scheduler making the moves that it waits for. */
  private perform(idleMs: number, code: () => Promise<void>): Promise<void> {
    return this.context.script.perform('test', this.play, async () => {
      if (await this.scheduler.play(code, idleMs)) return;
      const error = new Error(`The test waited ${idleMs} ms for something that the loop cannot give.`);
      if (this.cleanedUp) this.outcome.cleanupError ??= error;
      else {
        this.fail(error);
        this.replies.unreal = 'it ran out of real time';
      }
    });
  }

  async cleanUp(): Promise<void> {
    this.interceptor.stop();
    this.cleanedUp = true;
    for (const cleanup of this.test.cleanups()) {
      await (async () => cleanup())().catch((error) => (this.outcome.cleanupError ??= error));
    }
  }

  private async steps(): Promise<void> {
    for (const step of this.test.steps) {
      this.interceptor.adopt();
      await step();
      for (let tick = 0; step !== this.test.steps.at(-1) && tick < TICKS_BETWEEN_STEPS; tick++) await undefined;
    }
  }

  /** Cuts the trace of a failure here, so that it does not show the hooks unmounting the app. */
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
