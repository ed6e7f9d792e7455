import { Candidates } from '../../browser/moves/candidates';
import type { Candidate, Wait } from '../../browser/moves/kind';
import type { Chooser, Option } from '../../search/chooser';
import type { Run } from '../run';
import type { Actors } from './actors';
import type { Mover } from './mover';
import type { Gap } from './yields';

/** A paused render may have been slow enough for a timer this near to fall due. */
const SLOW_SLICE_MS = 50;

/** Takes one of the moves that could come next: the patient user's, or the one that the chooser picks. */
export class Steering {
  /** For each option that was taken, the index of its move in the trace. */
  readonly movesByKey = new Map<string, number>();
  private readonly candidates: Candidates;
  /** While the chooser has a say: whether anything waits that could get in, were React to pause. */
  private othersWait: (() => boolean) | undefined;

  constructor(
    private readonly run: Pick<Run, 'recorder' | 'assertLive' | 'fail'>,
    private readonly mover: Mover,
    private readonly actors: Actors,
    private readonly given: Chooser | undefined,
  ) {
    this.candidates = new Candidates(mover, (wait) => actors.offered(wait));
  }

  /** The chooser, unless the scenario has taken over with `manual`, or an actor is in mid-step. */
  get chooser(): Chooser | undefined {
    return this.mover.holds.length > 0 || this.mover.acting ? undefined : this.given;
  }

  async takeOne(wait: Wait, input?: Candidate, choose = true): Promise<Option | undefined> {
    await this.actors.wake();
    const all = [...this.candidates.list(wait), ...(input ? [input] : [])];
    const chooser = choose ? this.chooser : undefined;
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

  chooseYield(gap: Gap, number: number): number | undefined {
    const { chooser, mover } = this;
    if (!chooser?.vary.includes(gap === 'render' ? 'slices' : 'react')) return undefined;
    const { clock, loop } = mover.world;
    const alarmInMs = (clock.nextAlarmMs ?? Number.POSITIVE_INFINITY) - clock.nowMs;
    const canGetIn = gap === 'commit' || mover.stopsAtPause || this.othersWait?.() || loop.ready.length > 0;
    const timerCanGetIn = gap === 'render' && alarmInMs <= SLOW_SLICE_MS && chooser.vary.includes('timers');
    const choices = [undefined, ...(canGetIn ? [0] : []), ...(timerCanGetIn ? [alarmInMs] : [])];
    const label = gap === 'render' ? 'React paused in the middle of a render' : 'React paused after a commit';
    const key = (ms?: number): string => `${ms === undefined ? 'no pause' : `pause of ${ms} ms`} at gap ${number}`;
    const options = choices.map((choice) => ({ key: key(choice), thread: 'pause', label }));
    const ms = choices[this.ask(chooser, options)];
    if (ms === undefined) return undefined;
    this.movesByKey.set(key(ms), this.run.recorder.trace.moves.length - 1);
    if (mover.transcript) mover.transcript.yields[number] = ms;
    return ms;
  }

  private lastMoveOf({ thread }: Option): number {
    const { moves } = this.run.recorder.trace;
    return moves.findLastIndex(({ label }) => !thread.startsWith('actor ') || label.startsWith(`${thread.slice(6)}: `));
  }

  /** A candidate may go first only if all that it would pass may come later. */
  private allowed(all: Candidate[], { vary }: Chooser): Candidate[] {
    const head = this.mover.nextReady;
    if (head && !this.mover.matters(head)) return all.slice(0, 1);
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
}
