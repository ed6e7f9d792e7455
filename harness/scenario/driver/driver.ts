import { type Chooser, ScheduleSkipped } from '../../search/chooser';
import { AppFailure } from '../../trace/interleave-error';
import type { Run } from '../run';
import { Actors } from './actors';
import { chunksOf } from './chunks';
import { Inputs } from './inputs';
import { Interruptions } from './interruptions';
import { MoveSelector } from './move-selector';
import { Mover } from './mover';
import { PATIENCE_MS } from './slowness';
import { noticeTimerReplies } from './timer-replies';
import { Waiting } from './waiting';
import { Yields } from './yields';

/**
 * Decides what runs when. Without a chooser it follows the script. With one, it asks wherever a browser could take
 * another order.
 */
export class Driver {
  readonly mover: Mover;
  readonly actors: Actors;
  readonly selector: MoveSelector;
  readonly interruptions: Interruptions;
  readonly inputs: Inputs;
  readonly waiting: Waiting;

  constructor(
    private readonly run: Run,
    readonly chooser?: Chooser,
  ) {
    const given = run.options.yields;
    const yields = new Yields(run, (yieldPoint, number) =>
      chooser ? this.selector.chooseYield(yieldPoint, number) : given[number],
    );
    const pauses = (kind: string): boolean => kind === 'slices' || (kind === 'react' && run.react.target.major < 19);
    if (chooser?.vary.some(pauses) ?? Object.keys(given).length + run.options.detours.length > 0) yields.watch();
    this.mover = new Mover(run, yields, chooser);
    this.actors = new Actors(run, this.mover);
    this.selector = new MoveSelector(run, this.mover, this.actors, chooser);
    this.interruptions = new Interruptions(run, this.mover, this.selector);
    this.inputs = new Inputs(run, this.mover, this.selector, this.interruptions);
    this.waiting = new Waiting(this.mover, this.actors, this.selector, this.interruptions);
    run.page.chunks = chunksOf(run, chooser !== undefined, this.mover.stepLog);
    if (chooser) noticeTimerReplies(run);
    run.world.detours.decide = (detour) => {
      return !run.ended && (chooser ? this.selector.chooseDetour(detour) : run.options.detours.includes(detour.name));
    };
  }

  /**
   * Called when the scenario has ended. Each actor gets to finish, because its assertions count too. One that cannot
   * finish fails the run.
   */
  async finishActors(): Promise<void> {
    const { actors, run } = this;
    if (actors.running.size === 0 || !run.world.version.request('actors finish')) return;
    const endMs = run.world.clock.nowMs + PATIENCE_MS;
    this.waiting.beginStep();
    await this.waiting.until(() => actors.running.size === 0, 'none');
    const names = [...actors.running].map(({ name }) => name).join(' and ');
    if (!names) return;
    if (actors.sleeping || (this.mover.offers.length > 0 && run.world.clock.nowMs >= endMs)) {
      run.notices.add(
        `The actor ${names} was still going a minute after the scenario's end, and the rest of it was not run.`,
      );
      return;
    }
    const pending = run.requests.pending.map(({ id }) => id).join(', ');
    throw new AppFailure(
      `The actor ${names} never finished, so what it asserts was not checked: it waits for something that does not come` +
        `${pending && ` (requests pending: ${pending})`}. Let the scenario supply that, or let the actor return.`,
    );
  }

  /** Ends an explored run whose schedule the scenario cannot follow. Returns what to throw at the scenario. */
  skip(reason: ScheduleSkipped): unknown {
    this.inputs.end();
    this.run.fail(reason);
    return reason.cause ?? reason;
  }

  /**
   * Throws `error`, because the scenario cannot go on. In a search, the schedule then counts as skipped and not as
   * failed.
   */
  cannotGoOn(error: Error): never {
    this.inputs.end();
    if (this.chooser) this.run.fail(new ScheduleSkipped(error.message, { cause: error }));
    throw error;
  }
}
