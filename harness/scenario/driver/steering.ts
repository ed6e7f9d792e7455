import type { InputTask } from '../../browser/input/user';
import type { Task, TaskSpec } from '../../browser/loop/event-loop';
import type { World } from '../../browser/loop/world';
import { type Chooser, type Option, ScheduleSkipped } from '../../search/chooser';
import { InterleaveError } from '../../trace/interleave-error';
import type { Run } from '../run';
import { Actors } from './actors';
import { type Candidate, Candidates, type Wait } from './candidates';
import { Mover, matters } from './mover';
import { PATIENCE_MS, Slowness } from './slowness';
import { type Gap, Yields } from './yields';

/** A paused render may have been slow enough for a timer this near to fall due. */
const SLOW_SLICE_MS = 50;

/** Decides what runs when: by the script alone, or with a chooser wherever a browser could take another order. */
export class Driver {
  readonly mover: Mover;
  readonly actors: Actors;
  /** For each option that was taken, the index of its move in the trace. */
  readonly movesByKey = new Map<string, number>();
  private readonly world: World;
  private readonly candidates: Candidates;
  private inputs = 0;
  private slowness: Slowness;
  private inputKey: string | undefined;
  /** While the chooser has a say: whether anything waits that could get in, were React to pause. */
  private othersWait: (() => boolean) | undefined;

  constructor(
    private readonly run: Run,
    readonly chooser?: Chooser,
  ) {
    this.world = run.world;
    this.slowness = new Slowness(run.world);
    const yields = new Yields(run, (gap, number) =>
      chooser ? this.chooseYield(gap, number) : run.options.yields[number],
    );
    const mayYield = chooser?.vary.some(
      (kind) => kind === 'slices' || (kind === 'react' && run.react.target.major < 19),
    );
    if (mayYield ?? Object.keys(run.options.yields).length > 0) yields.watch();
    this.mover = new Mover(run, yields, chooser?.transcribe ?? false);
    this.actors = new Actors(run);
    this.candidates = new Candidates(run, this.mover, this.actors, chooser?.vary.includes('faults') ?? false);
  }

  /** The chooser, unless the scenario has taken over with `manual`, or an actor is in mid-step. */
  private get steering(): Chooser | undefined {
    return this.mover.holds.length > 0 || this.mover.acting ? undefined : this.chooser;
  }

  beginStep(): void {
    this.mover.beginStep();
    this.slowness = new Slowness(this.world);
  }

  drain(): Promise<void> {
    return this.mover.drain();
  }

  /** Runs the script's code as a task, then drains. */
  async task(spec: TaskSpec): Promise<void> {
    if (!this.inputKey && !this.mover.acting) await this.drain();
    await this.input([{ ...spec, run: () => this.world.loop.callback(spec.run) }]);
  }

  /** Waits for the moment of an input. True if the input passes tasks that are ready. */
  async beforeInput(name: string): Promise<boolean> {
    const { mover } = this;
    if (!mover.acting) {
      const key = `input ${++this.inputs} (${name})`;
      const input: Candidate = { key, thread: 'user', label: `sim.${name}`, needs: [], take: async () => {} };
      const patient = this.steering !== undefined;
      const wait = {
        endMs: this.world.clock.nowMs + (this.steering?.maxPauseMs ?? PATIENCE_MS),
        replies: patient,
        time: patient,
      };
      while ((await this.takeOne(wait, input)) !== input);
      this.inputKey = key;
    }
    const overtakes = this.world.loop.ready.length > 0;
    await mover.blink();
    mover.overtaking = overtakes && mover.holds.length === 0;
    return overtakes;
  }

  /** Makes the moves of an input, then drains. */
  async input(tasks: InputTask[]): Promise<void> {
    const { mover, inputKey } = this;
    const { moves } = this.run.recorder.trace;
    this.inputKey = undefined;
    mover.stopsAtPause = this.steering !== undefined;
    try {
      await mover.gesture(tasks).finally(() => {
        const own = moves.findLastIndex(({ actor }) => actor === 'user' || actor === 'script');
        if (inputKey) this.movesByKey.set(inputKey, own);
        mover.overtaking = false;
      });
      await this.drain();
    } finally {
      mover.stopsAtPause = false;
    }
  }

  /** Ends an explored run that has come to a place where the scenario cannot go on. Elsewhere, throws `error`. */
  cannotGoOn(error: Error): never {
    this.mover.overtaking = false;
    this.inputKey = undefined;
    if (this.chooser) this.run.fail(new ScheduleSkipped(error.message, { cause: error }));
    throw error;
  }

  async advance(ms: number): Promise<void> {
    const endMs = this.world.clock.nowMs + ms;
    const wait = { endMs, replies: false, time: false };
    for (;;) {
      while (await this.takeOne(wait, undefined, false));
      if (this.world.clock.nowMs >= endMs) return;
      this.mover.passTime(endMs);
    }
  }

  /** True if it came to rest, false if its minute ran out. */
  async settle(): Promise<boolean> {
    const endMs = await this.wait(
      () => false,
      () => this.world.waiting || this.actors.sleeping,
    );
    // A page at rest gets painted, whenever that is.
    this.run.paint();
    return this.world.clock.nowMs < (endMs as number);
  }

  /** False if `holds` never did, with nothing left to run or after a minute. */
  async until(holds: () => boolean): Promise<boolean> {
    if ((await this.wait(holds, () => this.world.clock.nextAlarmMs !== undefined)) !== undefined) return false;
    await this.drain();
    return true;
  }

  /** Undefined once `holds`. Otherwise, the time at which it would have given up. */
  private async wait(holds: () => boolean, isBusy: () => boolean): Promise<number | undefined> {
    let endMs = this.world.clock.nowMs + PATIENCE_MS;
    for (let choose = true; !holds(); ) {
      if (await this.progress(endMs, isBusy, choose)) continue;
      if (!choose || this.slowness.ms === 0) return endMs;
      // A slow or failing reply must not use up the minute, or what it starts would be cut short and look like a race.
      [endMs, choose] = [endMs + this.slowness.ms, false];
    }
    return undefined;
  }

  /** One move, whoever's it is. Undefined if nothing is ready. */
  async next(): Promise<Task | undefined> {
    if (this.mover.holds.length === 0) {
      throw new InterleaveError(
        'sim.next() works only inside sim.manual(…). Elsewhere every step runs all that is ready.',
      );
    }
    const [task] = this.world.loop.ready;
    if (task) await this.mover.move(task);
    return task;
  }

  /** Lets the next thing happen. Time passes if `isBusy`, or to let a timer pass a reply. False if nothing is left. */
  async progress(endMs: number, isBusy: () => boolean, choose = false): Promise<boolean> {
    if (await this.actors.wake()) return true;
    const { clock } = this.world;
    const busy = isBusy();
    const replyWaits = this.run.requests.replies.length > 0;
    const time = replyWaits ? this.slowness.allowsAlarm(endMs) : busy;
    const startMs = clock.nowMs;
    const taken = await this.takeOne({ endMs, replies: true, time }, undefined, choose);
    if (taken?.thread === 'time' && replyWaits) this.slowness.noteAlarm(taken.label, clock.nowMs - startMs);
    if (taken?.optional) this.slowness.noteFault();
    if (taken) return true;
    if (!busy || clock.nowMs >= endMs) return false;
    this.mover.passTime(endMs);
    return true;
  }

  private async takeOne(wait: Wait, input?: Candidate, choose = true): Promise<Option | undefined> {
    await this.actors.wake();
    const all = [...this.candidates.list(wait), ...(input ? [input] : [])];
    const chooser = choose ? this.steering : undefined;
    const options = chooser ? this.allowed(all, chooser) : all;
    if (options.length === 0) return undefined;
    const chosen = options[chooser ? this.ask(chooser, options) : 0] as Candidate;
    this.run.assertLive();
    this.candidates.noteTaken(chosen);
    this.othersWait =
      chooser && (() => input !== undefined || this.candidates.list({ ...wait, time: false }).length > 0);
    try {
      await chosen.take();
    } finally {
      this.othersWait = undefined;
      if (chooser) this.movesByKey.set(chosen.key, this.lastMoveOf(chosen));
    }
    return chosen;
  }

  private lastMoveOf({ thread }: Option): number {
    const { moves } = this.run.recorder.trace;
    return moves.findLastIndex(({ label }) => !thread.startsWith('actor ') || label.startsWith(`${thread.slice(6)}: `));
  }

  /** A candidate may go first only if all that it would pass may come later. */
  private allowed(all: Candidate[], { vary }: Chooser): Candidate[] {
    const head = this.mover.nextReady;
    if (head && !matters(this.run, head)) return all.slice(0, 1);
    // React paused in order that something might get in.
    const rest = head?.actor === 'react' && this.mover.renderIsPaused && all.length > 1 ? all.slice(1) : all;
    const fixed = rest.findIndex(({ needs }) => needs.some((kind) => !vary.includes(kind)));
    return fixed < 0 ? rest : rest.slice(0, fixed + (rest[fixed + 1]?.optional ? 2 : 1));
  }

  private ask(chooser: Chooser, options: Option[]): number {
    try {
      return chooser.choose(options.map(({ key, thread, label, optional }) => ({ key, thread, label, optional })));
    } catch (error) {
      this.run.fail(error);
      return 0;
    }
  }

  private chooseYield(gap: Gap, number: number): number | undefined {
    const { steering: chooser, mover } = this;
    if (!chooser?.vary.includes(gap === 'render' ? 'slices' : 'react')) return undefined;
    const { clock, loop } = this.world;
    const alarmInMs = (clock.nextAlarmMs ?? Number.POSITIVE_INFINITY) - clock.nowMs;
    const canGetIn = gap === 'commit' || mover.stopsAtPause || this.othersWait?.() || loop.ready.length > 0;
    const timerCanGetIn = gap === 'render' && alarmInMs <= SLOW_SLICE_MS && chooser.vary.includes('timers');
    const choices = [undefined, ...(canGetIn ? [0] : []), ...(timerCanGetIn ? [alarmInMs] : [])];
    const label = gap === 'render' ? 'React paused in the middle of a render' : 'React paused after a commit';
    const key = (ms: number | undefined): string =>
      `${ms === undefined ? 'no pause' : `pause of ${ms} ms`} at gap ${number}`;
    const ms =
      choices[
        this.ask(
          chooser,
          choices.map((choice) => ({ key: key(choice), thread: 'pause', label })),
        )
      ];
    if (ms === undefined) return undefined;
    this.movesByKey.set(key(ms), this.run.recorder.trace.moves.length - 1);
    if (mover.transcript) mover.transcript.yields[number] = ms;
    return ms;
  }
}
