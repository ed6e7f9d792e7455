import { noticeQueryClients } from '../../react/libraries/query-clients';
import type { Sim } from '../sim/sim';
import type { Stage } from '../sim/stage';
import { Fakes } from './fakes';
import { Gaps } from './gaps';
import { followLibraries, type Wrappers } from './libraries';
import { readPage } from './page-reading';
import { fakeClock, Pump } from './pump';
import { Replies } from './replies';
import type { Order, PlayOptions, UneditedTest } from './test';

/** A runner's own promises take about this many microtasks between a hook and the test. */
const TICKS_BETWEEN_STEPS = 30;

/** A test's hooks and its function, as the scenario of one run. */
export class Performance {
  readonly replies: Replies;
  readonly gaps: Gaps;
  readonly outcome: { pageAtEnd?: string; cleanupError?: unknown; failed?: { error: unknown; gap: number } } = {};
  cleanedUp = false;
  private readonly pump: Pump;
  private readonly fakes: Fakes;

  constructor(
    private readonly stage: Stage,
    sim: Sim,
    private readonly test: UneditedTest,
    order: Order,
    theirs: Wrappers,
  ) {
    const { run, driver } = stage;
    this.replies = new Replies(run, order.held);
    this.pump = new Pump(run, driver.mover, this.replies, order);
    this.gaps = new Gaps(run, this.pump, this.replies, order);
    this.fakes = new Fakes(sim, run, this.replies);
    followLibraries(run, test, theirs, this.gaps, this.fakes);
    run.invariants.push(noticeQueryClients(run.recorder));
    this.gaps.onGap = () => {
      this.noteSoftFailure();
      this.fakes.adopt();
    };
  }

  async play({ rests, idleMs = this.test.timeoutMs }: PlayOptions): Promise<void> {
    const { pump, replies, outcome, test } = this;
    const waitsInVain = (): Error => new Error(`The test waited ${idleMs} ms for something that the loop cannot give.`);
    const mayRest = (): boolean => rests === true && !outcome.failed && replies.all.length > 0;
    const cleanUp = async (): Promise<void> => {
      this.fakes.stop();
      this.cleanedUp = true;
      for (const cleanup of test.cleanups()) {
        await (async () => cleanup())().catch((error) => (outcome.cleanupError ??= error));
      }
    };
    // With no rest to be had, no task may come between the test and its hooks, as none does under the runner.
    const whole = async (): Promise<void> => {
      await this.steps().catch((error) => this.fail(error));
      this.noteSoftFailure();
      replies.gap = undefined;
      if (mayRest()) await pump.between(() => this.rest());
      else if (outcome.failed) this.endTrace();
      await cleanUp();
      // A library that shares requests would wait in the next play for one that never ended.
      if (replies.held.length > 0) await pump.between(() => pump.rest());
    };
    if (await pump.play(whole, idleMs)) return;
    if (this.cleanedUp) outcome.cleanupError ??= waitsInVain();
    else {
      this.fail(waitsInVain());
      replies.unreal = 'it ran out of real time';
    }
  }

  private async steps(): Promise<void> {
    for (const step of this.test.steps) {
      this.fakes.adopt();
      await step();
      for (let tick = 0; step !== this.test.steps.at(-1) && tick < TICKS_BETWEEN_STEPS; tick++) await undefined;
    }
  }

  private async rest(): Promise<void> {
    await this.pump.rest();
    this.outcome.pageAtEnd = readPage(this.stage.run, fakeClock());
  }

  /** The unmounting is no part of a failure's story. */
  private endTrace(): void {
    const { moves, renders, commits, effects } = this.stage.run.recorder.trace;
    const lengths = [moves, renders, commits, effects].map((list) => [list, list.length] as const);
    this.stage.run.restorers.push(() => {
      const { requests, logs, warnings, errors } = this.stage.run.recorder.trace;
      for (const [list, length] of lengths) list.length = length;
      for (const list of [requests, logs, warnings, errors])
        list.length = list.filter(({ move }) => move < moves.length).length;
    });
  }

  private noteSoftFailure(): void {
    const error = this.test.softFailure();
    if (error) this.fail(error);
  }

  private fail(error: unknown): void {
    this.outcome.failed ??= { error, gap: this.gaps.all.length - 1 };
  }
}
