import { stripVTControlCharacters } from 'node:util';
import { noticeQueryClients } from '../../react/libraries/query-clients';
import { findCopies } from '../../react/libraries/testing-library';
import { unbatchedAct } from '../../react/libraries/unbatched-act';
import { isUserEvent } from '../../react/libraries/user-event';
import { messageOf } from '../explore/reason';
import { RUN_RULES, readOptions } from '../options';
import { Session } from '../session';
import { type Sim, stageOf } from '../sim/sim';
import type { Stage } from '../sim/stage';
import { Fakes } from './fakes';
import { Gaps } from './gaps';
import { readPage } from './page-reading';
import { fakeClock, Pump } from './pump';
import { Replies } from './replies';
import type { Account, Order, UneditedTest } from './test';

export { saveQueryClients } from '../../react/libraries/query-clients';

/** A runner's own promises take about this many microtasks between a hook and the test. */
const TICKS_BETWEEN_STEPS = 30;
const MAX_REACT_TASKS_AT_ONCE = 1000;

export interface PlayOptions {
  /** Lets the app come to rest after the test, before its hooks clean up, unless nothing was ever asked. */
  rests?: boolean;
  /** How long the test may await something outside the run. Default: its own time limit. */
  idleMs?: number;
}

export interface Play extends Account {
  /** What `failure` tells of. */
  error?: unknown;
  /** What a hook threw afterwards. */
  cleanupError?: unknown;
}

type Wrappers = ReturnType<ReturnType<typeof findCopies>[number]['getConfig']>;

function lineIn(path: string, error: unknown): number | undefined {
  const stack = String(Object(error).stack).replaceAll('\\', '/');
  const [, ...places] = stack.split(`${path.replaceAll('\\', '/')}:`);
  return Number.parseInt(places[0] ?? '', 10) || undefined;
}

/** A test's hooks and its function, as the scenario of one run. */
class Performance {
  readonly replies: Replies;
  readonly gaps: Gaps;
  readonly outcome: Pick<Play, 'pageAtEnd' | 'cleanupError'> & { failed?: { error: unknown; gap: number } } = {};
  cleanedUp = false;
  private readonly pump: Pump;
  private readonly fakes: Fakes;

  constructor(
    private readonly stage: Stage,
    sim: Sim,
    private readonly test: UneditedTest,
    order: Order,
  ) {
    const { run, driver } = stage;
    this.replies = new Replies(run, order.held);
    this.pump = new Pump(run, driver.mover, this.replies, order.pace);
    this.gaps = new Gaps(run, this.pump, this.replies, order);
    this.fakes = new Fakes(sim, run, this.replies);
    run.invariants.push(noticeQueryClients(run.recorder));
    this.gaps.onGap = () => {
      this.noteSoftFailure();
      this.fakes.adopt();
    };
  }

  /** `theirs` is what each copy of Testing Library was set to before the run. */
  follow(theirs: Map<unknown, Pick<Wrappers, 'asyncWrapper' | 'eventWrapper'>>): void {
    const { gaps, fakes, test } = this;
    const { run } = this.stage;
    const { loop } = run.world;
    const act = unbatchedAct({
      concurrent: run.react.target.concurrent,
      reactIsIdle: () => gaps.afterAct(),
      runReactTasks() {
        // Inside React's own work, or a listener's, its tasks have to wait.
        const mayRun = loop.current?.actor !== 'react' && run.page.dispatching.length === 0;
        for (let count = 0; mayRun && count < MAX_REACT_TASKS_AT_ONCE; count++) {
          const task = loop.ready.find(({ actor }) => actor === 'react');
          if (!task) return;
          loop.cancel(task);
          task.run();
        }
      },
    });
    test.act.replacement = (action, real) => {
      fakes.adopt();
      return act(action, real);
    };
    test.mocks.listener = fakes.onMockCall;
    for (const copy of findCopies()) {
      const { eventWrapper: asMove } = copy.getConfig();
      const { asyncWrapper, eventWrapper } = theirs.get(copy.configure) ?? copy.getConfig();
      copy.configure({
        asyncWrapper: (start) =>
          isUserEvent(start) ? gaps.input(() => asyncWrapper(start)) : gaps.wait(start, asyncWrapper),
        eventWrapper: (fire) => asMove(() => eventWrapper(fire)),
      });
    }
    run.restorers.push(() => {
      fakes.stop();
      test.act.replacement = undefined;
      test.mocks.listener = undefined;
      for (const copy of findCopies()) copy.configure(theirs.get(copy.configure) ?? {});
    });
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
    };
    if (await pump.play(whole, idleMs)) return;
    if (this.cleanedUp) outcome.cleanupError ??= waitsInVain();
    else this.fail(waitsInVain());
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

/** Plays a test that knows nothing of us on the loop, with its hooks, and with an `act` that batches nothing. */
export async function playUnedited(test: UneditedTest, order: Order, options: PlayOptions = {}): Promise<Play> {
  const theirs = new Map(
    findCopies().map((copy) => {
      const { asyncWrapper, eventWrapper } = copy.getConfig();
      return [copy.configure, { asyncWrapper, eventWrapper }];
    }),
  );
  let performance: Performance | undefined;
  const scenario = (sim: Sim): Promise<void> => {
    const stage = stageOf(sim) as Stage;
    const started = new Performance(stage, sim, test, order);
    performance = started;
    started.follow(theirs);
    return stage.script.perform('test', scenario, () => started.play(options));
  };
  const settings = readOptions(RUN_RULES, { seed: order.seed, failOn: [], timeZone: 'system' });
  const played = await Session.hold(scenario, (session) => session.play(settings));
  if (!performance) throw played.failure?.error;
  const { gaps, replies, outcome, cleanedUp } = performance;
  // A run that the engine has ended makes no more moves, and the next test must not find what this one left.
  for (const cleanup of cleanedUp ? [] : test.cleanups()) await (async () => cleanup())().catch(() => {});
  const { failed = played.failure && { ...played.failure, gap: gaps.all.length - 1 }, ...rest } = outcome;
  const failure = failed && {
    message: stripVTControlCharacters(messageOf(failed.error)),
    line: lineIn(test.path, failed.error),
    gap: failed.gap,
  };
  const seen = { gaps: gaps.all, pageAtGap: gaps.pageAtGap, replies: replies.all, unreal: replies.unreal };
  return { trace: played.trace, failure, error: failed?.error, ...seen, ...rest };
}
