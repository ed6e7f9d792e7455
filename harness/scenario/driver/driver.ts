import { type Chooser, ScheduleSkipped } from '../../search/chooser';
import type { Run } from '../run';
import { Actors } from './actors';
import { Inputs } from './inputs';
import { Mover } from './mover';
import { Steering } from './steering';
import { Waiting } from './waiting';
import { Yields } from './yields';

/** Decides what runs when: by the script alone, or with a chooser wherever a browser could take another order. */
export class Driver {
  readonly mover: Mover;
  readonly actors: Actors;
  readonly steering: Steering;
  readonly inputs: Inputs;
  readonly waiting: Waiting;

  constructor(
    private readonly run: Run,
    readonly chooser?: Chooser,
  ) {
    const given = run.options.yields;
    const yields = new Yields(run, (gap, number) => (chooser ? this.steering.chooseYield(gap, number) : given[number]));
    const pauses = (kind: string): boolean => kind === 'slices' || (kind === 'react' && run.react.target.major < 19);
    if (chooser?.vary.some(pauses) ?? Object.keys(given).length > 0) yields.watch();
    this.mover = new Mover(run, yields, chooser);
    this.actors = new Actors(run, this.mover);
    this.steering = new Steering(run, this.mover, this.actors, chooser);
    this.inputs = new Inputs(run, this.mover, this.steering);
    this.waiting = new Waiting(this.mover, this.actors, this.steering);
    run.world.detours.keepsToVersion1 = chooser?.version === 1;
    run.world.detours.decide = (detour) => {
      return !run.ended && (chooser ? this.steering.chooseDetour(detour) : run.options.detours.includes(detour.name));
    };
  }

  /** Ends an explored run whose schedule the scenario cannot follow. Returns what to throw at the scenario. */
  skip(reason: ScheduleSkipped): unknown {
    this.inputs.end();
    this.run.fail(reason);
    return reason.cause ?? reason;
  }

  /** Ends an explored run that has come to a place where the scenario cannot go on. Elsewhere, throws `error`. */
  cannotGoOn(error: Error): never {
    this.inputs.end();
    if (this.chooser) this.run.fail(new ScheduleSkipped(error.message, { cause: error }));
    throw error;
  }
}
