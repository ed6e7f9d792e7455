import { NoInputFollowed, ScheduleSkipped } from '../search/chooser';
import { AppFailure, InterleaveError, isInterleaveError } from '../trace/interleave-error';
import type { RunningActor } from './driver/actors';
import type { Driver } from './driver/driver';
import type { Run } from './run';

const POLL_MS = 2;
/** The steps that add themselves to the step log. Any other step, such as a render, is logged as a placeholder. */
const LOGGED_STEPS =
  /^(click|dblClick|hover|select|type|keyboard|dispatch|run|advance|frame|settle|until|converge|manual|next|resolve|reject|arrive|offline|online|release|tap|compose|inView|hide|show|back|forward|userEvent)$/;

type Callee = (...args: never[]) => unknown;

interface Step {
  name: string;
  /** Where the scenario called it. */
  site: { stack?: string };
}

/** Where the caller of `callee` is. V8 formats the stack only if it is read. */
export function callSite(callee: Callee): { stack?: string } {
  const site = {};
  Error.captureStackTrace(site, callee);
  return site;
}

/** The errors that already point at a line of the scenario. */
const placed = new WeakSet<object>();

/** The same error, of this realm, with the stack of the scenario's line in place of the harness's. */
export function pointAt(site: { stack?: string }, original: Error): InterleaveError {
  const { message, cause } = original;
  const error = new ('appFailure' in original ? AppFailure : InterleaveError)(
    message,
    cause === undefined ? undefined : { cause },
  );
  error.stack = `${error.name}: ${message}${site.stack?.replace(/^.*/, '') ?? ''}`;
  placed.add(error);
  return error;
}

/**
 * Plays a scenario one step at a time, and keeps the event loop running while the scenario awaits something that is not
 * a step.
 */
export class Script {
  private step: Step | undefined;
  private readonly blocks: Step[] = [];
  private finished = false;
  /** How many of the test's own waits are open. */
  ownWaits = 0;
  private wake = (): void => {};
  private backgroundMove: Promise<unknown> | undefined;
  /** The newest timer and the number of requests when the last step ended. */
  private mark: { id: number; requests: number };

  constructor(
    private readonly run: Pick<Run, 'world' | 'requests' | 'host' | 'failure' | 'fail' | 'assertLive'>,
    private readonly driver: Driver,
  ) {
    this.mark = this.now();
  }

  get isInStep(): boolean {
    return this.step !== undefined;
  }

  /**
   * Starts a wait that the test makes without `sim`, such as `findByText`. The chooser may reorder moves while it
   * lasts.
   */
  ownWait<T>(start: () => Promise<T>): Promise<T> {
    const { world } = this.run;
    const { lastId } = world;
    const result = start();
    world.timers.giveToTheTest(lastId);
    if (this.ownWaits++ === 0 && !this.step) this.driver.waiting.beginStep();
    const end = (): void => void this.ownWaits--;
    result.then(end, end);
    return result;
  }

  get doing(): string {
    if (this.step) return `the scenario was in sim.${this.step.name}`;
    const pending = this.run.requests.pending.map(({ id }) => id).join(', ');
    return `the scenario awaited a promise that is not a step${pending && ` (requests pending: ${pending})`}`;
  }

  /** Resolves when the scenario has ended or the run has failed. A failure is left in `run.failure`. */
  async play(scenario: () => unknown): Promise<void> {
    const { run } = this;
    void (async () => scenario())()
      .then(() => this.assertNothingOpen('the scenario ended', this.step ?? this.blocks[0]))
      .catch((error) => run.fail(this.explain(error)))
      .finally(() => this.stop());
    try {
      while (!this.finished && !run.failure) await this.turn();
      await run.world.loop.turn();
      if (!run.failure) await this.driver.mover.drain();
      if (!run.failure) await this.driver.finishActors();
    } catch (error) {
      run.fail(error);
    }
    // Whatever went wrong while tasks were left for an input says nothing about the app.
    if (this.driver.mover.nextInputKey) run.failure = { error: new NoInputFollowed() };
  }

  /** Stops the scenario at its next move. */
  abort(): void {
    this.run.fail(new InterleaveError('The run was stopped, because its test has ended.'));
    this.stop();
  }

  private stop(): void {
    this.finished = true;
    this.wake();
  }

  /**
   * Runs `body` as a step. `callee` is the function of `sim` that the scenario called. If an actor called it, `asActor`
   * runs in its place where that is given, and otherwise the step waits for the actor's turn.
   */
  perform<T>(
    name: string,
    callee: Callee,
    body: () => Promise<T>,
    asActor?: (actor: RunningActor) => Promise<T>,
  ): Promise<T> {
    const step = { name, site: callSite(callee) };
    const actor = this.driver.actors.calling;
    if (actor) return this.forActor(actor, step, () => asActor?.(actor) ?? this.driver.actors.offer(actor, name, body));
    return this.guard(step, async () => {
      this.assertNothingOpen(`sim.${name} began`, this.step);
      this.step = step;
      try {
        await this.backgroundMove;
        await this.run.world.loop.turn();
        this.run.assertLive();
        this.driver.waiting.beginStep();
        if (!LOGGED_STEPS.test(name)) this.driver.mover.stepLog?.beginPlaceholder(name);
        return await body();
      } finally {
        if (!LOGGED_STEPS.test(name)) this.driver.mover.stepLog?.endPlaceholder();
        this.step = undefined;
        this.mark = this.now();
        this.driver.waiting.beginStep();
        this.wake();
      }
    });
  }

  /** Runs `body`, which makes steps of its own, and then `close` as a step. */
  block<T>(name: string, callee: Callee, body: () => Promise<T>, close?: () => Promise<void>): Promise<T> {
    const block = { name, site: callSite(callee) };
    return this.guard(block, async () => {
      if (!this.driver.actors.calling) this.assertNothingOpen(`sim.${name} began`, this.step);
      this.blocks.push(block);
      try {
        const result = await body();
        if (close) await this.perform(name, callee, close);
        return result;
      } finally {
        this.blocks.pop();
      }
    });
  }

  private explain(error: unknown): unknown {
    if (this.step) return this.notAwaited('the scenario threw', this.step, error);
    // A scenario may assume that after a step React has finished and all due tasks have run. If the search paused a
    // render or held a task back, a failed assertion says nothing about the app, so the schedule is skipped.
    if (!this.driver.chooser) return error;
    if (this.driver.mover.renderIsPaused)
      return new ScheduleSkipped('the scenario read the page in the middle of a render');
    const held = this.run.requests.pending.find(({ spec }) => spec.held);
    return held ? new ScheduleSkipped(`the scenario read the page while ${held.id} was held back`) : error;
  }

  private forActor<T>(actor: RunningActor, step: Step, body: () => Promise<T>): Promise<T> {
    return this.guard(step, async () => {
      if (actor.busy)
        throw new InterleaveError(`The actor ${actor.name} began sim.${step.name} without awaiting its last step.`);
      actor.busy = true;
      try {
        return await body();
      } finally {
        actor.busy = false;
      }
    });
  }

  private guard<T>({ site }: Step, body: () => Promise<T>): Promise<T> {
    const { run } = this;
    const result = body().catch((thrown) => {
      const isFailure = run.failure?.error === thrown;
      const error = isInterleaveError(thrown) && !placed.has(thrown) ? pointAt(site, thrown) : thrown;
      if (run.failure && isFailure) run.failure.error = error;
      // The run reports its failure itself, so a step that nobody awaits need not.
      if (run.failure) result.catch(() => {});
      throw error;
    });
    return result;
  }

  private assertNothingOpen(event: string, open: Step | undefined): void {
    if (!open) return;
    const error = this.notAwaited(event, open);
    this.run.fail(error);
    throw error;
  }

  private notAwaited(event: string, { name, site }: Step, cause?: unknown): InterleaveError {
    const advice = this.run.world.loop.current
      ? 'A step cannot start from a handler, a timer or the function of sim.run.'
      : `Put \`await\` before sim.${name}(…).`;
    return pointAt(
      site,
      new InterleaveError(`sim.${name} was not awaited: ${event} while it ran. ${advice}`, { cause }),
    );
  }

  private now(): { id: number; requests: number } {
    return { id: this.run.world.lastId, requests: this.run.requests.made };
  }

  private async turn(): Promise<void> {
    const woken = new Promise<void>((resolve) => {
      this.wake = resolve;
    });
    if (!this.step) await this.run.world.loop.turn();
    if (!this.step) await this.run.host.imported();
    if (this.step) return woken;
    if (this.finished) return;
    const move = this.moveInBackground();
    this.backgroundMove = move.catch(() => {});
    if (!(await move)) await Promise.race([woken, this.run.host.sleep(POLL_MS)]);
  }

  /**
   * The scenario awaits something that is not a step, such as `findByText`. Time passes and replies
   * arrive only if it has asked for either since its last step; otherwise it waits for the real
   * world, and the run must not depend on how long that takes.
   */
  private moveInBackground(): Promise<boolean> {
    const { world, requests } = this.run;
    const waitsOnRun =
      this.driver.mover.offers.length > 0 ||
      world.timers.waitingSince(this.mark.id) ||
      (world.lastId > this.mark.id && (world.frames.waiting || world.idle.waiting)) ||
      requests.replies.some(({ serial }) => serial >= this.mark.requests);
    return this.driver.waiting.progress(
      waitsOnRun ? Number.MAX_SAFE_INTEGER : -1,
      () => waitsOnRun && world.clock.nextAlarmMs !== undefined,
      this.ownWaits > 0 ? 'extra' : 'none',
    );
  }
}
