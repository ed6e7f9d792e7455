import type { Detour } from '../../browser/loop/detours';
import { Candidates } from '../../browser/moves/candidates';
import type { Candidate, Wait } from '../../browser/moves/kind';
import { type Chooser, extraSince, type Option, VARIATIONS } from '../../search/chooser';
import { type VersionedChange, versionOf } from '../../search/versions';
import type { Run } from '../run';
import type { Actors } from './actors';
import type { Mover } from './mover';
import type { YieldPoint } from './yields';

/** A slice of a render may take this long, so a timer that is due within this time may fire when React pauses. */
const SLOW_SLICE_MS = 50;

/**
 * How the next move is chosen. With `none` it is the patient user's, and with `full` the chooser picks it. `extra` is
 * like `full`, but marks every option except the patient user's as extra.
 */
export type ChoiceMode = 'none' | 'full' | 'extra';

const ALL_BUT_FAULTS = VARIATIONS.filter((kind) => kind !== 'faults');

const asExtra =
  (change: VersionedChange) =>
  (candidate: Candidate): Candidate => ({ ...candidate, ...extraSince(candidate.since ?? change) });

/** Takes one of the moves that could come next: the patient user's, or the one that the chooser picks. */
export class MoveSelector {
  /** For each option that was taken, the index of its move in the trace. */
  readonly movesByKey = new Map<string, number>();
  private readonly candidates: Candidates;
  /** The choice whose move is being made. */
  private choice: { wait: Wait; mode: ChoiceMode; beforeInput: boolean } | undefined;
  /**
   * The thread of a task that a detour has just held back. It may not come next, as that would repeat the schedule
   * without the detour.
   */
  private justHeld: string | undefined;
  /** Whether a move has come since React last paused. */
  private movedSincePause = false;

  constructor(
    private readonly run: Pick<Run, 'recorder' | 'assertLive' | 'fail'>,
    private readonly mover: Mover,
    private readonly actors: Actors,
    private readonly given: Chooser | undefined,
  ) {
    this.candidates = new Candidates(mover);
  }

  /** The chooser, unless the scenario has taken over with `manual`, or an actor is in mid-step. */
  get chooser(): Chooser | undefined {
    return this.mover.holds.length > 0 || this.mover.acting ? undefined : this.given;
  }

  async takeOne(wait: Wait, mode: ChoiceMode, input?: Candidate): Promise<Option | undefined> {
    if (this.actors.waiting) await this.actors.wake();
    const chooser = mode === 'none' ? undefined : this.chooser;
    const listed = this.list(wait, input);
    const options = chooser ? this.allowed(listed, chooser) : listed.slice(0, listed[0]?.extra ? 0 : 1);
    const [first, ...rest] = mode === 'extra' ? options : [];
    const chosen = chooser
      ? this.ask(chooser, first ? [first, ...rest.map(asExtra('choices in a wait'))] : options)
      : options[0];
    if (chosen) await this.take(chosen, { wait, mode: chooser ? mode : 'none', beforeInput: input !== undefined });
    return chosen;
  }

  /**
   * Asks the chooser whether another move, or one of `more`, comes before `input`. Returns that move, which the caller
   * must then take. `since` is the change that first offered other moves at this place.
   */
  interruption(
    wait: Wait,
    input: Option,
    more: Candidate[] = [],
    since: VersionedChange = 'moves inside an input',
  ): Candidate | undefined {
    const { chooser } = this;
    if (!chooser) return undefined;
    const all = this.list(wait);
    const isVaried = ({ needs }: Candidate): boolean => needs.every((kind) => chooser.vary.includes(kind));
    const others = all.filter(({ thread }) => thread !== 'tasks');
    // No move may overtake one whose kind is missing from `vary`.
    const fixed = all.findIndex((candidate) => !isVaried(candidate));
    const free = fixed < 0 ? others : others.filter((other) => all.indexOf(other) < fixed);
    const chosen = this.ask(chooser, [input, ...free.map(asExtra(since)), ...more]);
    return chosen !== input ? (chosen as Candidate) : undefined;
  }

  async take(chosen: Candidate, choice?: MoveSelector['choice']): Promise<void> {
    this.run.assertLive();
    this.candidates.noteTaken(chosen);
    if (chosen.thread !== 'tasks' || this.mover.headMatters) this.justHeld = undefined;
    this.choice = choice;
    this.movedSincePause ||= chosen.thread !== 'tasks';
    let move: unknown;
    try {
      move = await chosen.take();
    } finally {
      this.choice = undefined;
      const isMove = choice?.mode !== 'none' && chosen.thread !== 'pause';
      if (isMove)
        this.movesByKey.set(chosen.key, typeof move === 'number' ? move : this.run.recorder.trace.moves.length - 1);
    }
  }

  chooseYield(yieldPoint: YieldPoint, number: number): number | undefined {
    const { chooser, mover, choice } = this;
    if (!chooser?.vary.includes(yieldPoint === 'render' ? 'slices' : 'react')) return undefined;
    const { clock, loop } = mover.world;
    const alarmInMs = (clock.nextAlarmMs ?? Number.POSITIVE_INFINITY) - clock.nowMs;
    const isNear = yieldPoint === 'commit' || mover.stopsAtPause || loop.ready.length > 0;
    const timerCanGetIn = yieldPoint === 'render' && alarmInMs <= SLOW_SLICE_MS && chooser.vary.includes('timers');
    const label = yieldPoint === 'render' ? 'React paused in the middle of a render' : 'React paused after a commit';
    const pause = (ms?: number, extra = false) => {
      const key = `${ms === undefined ? 'no pause' : `pause of ${ms} ms`} at gap ${number}`;
      return { key, thread: 'pause', label, subject: yieldPoint, ms, ...(extra && extraSince('choices in a wait')) };
    };
    const chosen = this.ask(chooser, [
      pause(),
      ...(isNear || this.othersWait(false) ? [pause(0, !isNear && choice?.mode === 'extra')] : []),
      ...(timerCanGetIn ? [pause(alarmInMs)] : []),
    ]);
    if (chosen?.ms === undefined) return undefined;
    this.movedSincePause = false;
    this.movesByKey.set(chosen.key, this.run.recorder.trace.moves.length - 1);
    if (mover.stepLog) mover.stepLog.yields[number] = chosen.ms;
    return chosen.ms;
  }

  chooseDetour({ name, label, subject, needs, kind, heldAs, since = 'detours' }: Detour): boolean {
    const { chooser, choice, mover } = this;
    // `sim.advance` keeps the usual order, as it does in a fixed script. A task may be late only in a step that goes on
    // to run it.
    const isScripted = mover.advancing || (kind === 'late' && (choice?.mode ?? 'none') === 'none');
    if (!chooser || needs.some((it) => !chooser.vary.includes(it)) || (kind && isScripted)) return false;
    if (kind === 'held' && choice && mover.world.loop.ready.length < 2 && !this.othersWait(true)) return false;
    const detour = { key: name, thread: 'detour', label, subject, heldAs, ...extraSince(since) };
    if (this.ask(chooser, [{ key: `not ${name}`, thread: 'detour', label }, detour]) !== detour) return false;
    this.movesByKey.set(name, -1);
    mover.stepLog?.detours.push(name);
    this.justHeld = heldAs;
    return true;
  }

  /** Whether the chooser is picking the current move, and another move waits that could come before it. */
  private othersWait(withTime: boolean): boolean {
    const { choice, mover } = this;
    if (!choice || choice.mode === 'none') return false;
    if (choice.beforeInput || (withTime && mover.world.clock.nextAlarmMs !== undefined)) return true;
    return this.candidates
      .list({ ...choice.wait, time: false })
      .filter(this.isInVersion)
      .some(({ thread }) => !withTime || thread !== 'tasks');
  }

  private list(wait: Wait, input?: Candidate): Candidate[] {
    const all = this.candidates.list(wait).filter(this.isInVersion);
    // The patient user does not wait for the extra options, which each kind lists last.
    if (input) all.splice(all.findLastIndex(({ extra }) => !extra) + 1, 0, input);
    if (this.justHeld === undefined) return all;
    const others = all.filter(({ thread }) => thread !== this.justHeld);
    return others.some(({ extra }) => !extra) ? others : all;
  }

  /**
   * The candidates that `vary` lets the chooser pick. One may go first only if `vary` holds the kinds of all that it
   * would overtake.
   */
  private allowed(all: Candidate[], { vary }: Chooser): Candidate[] {
    const head = this.mover.nextReady;
    if (all[0]?.extra) return [];
    if (head && !this.mover.matters(head)) return all.slice(0, 1);
    // The chooser paused React to let another move in, so React may not go on until one has come.
    const isPaused = head?.actor === 'react' && this.mover.renderIsPaused && all.length > 1;
    const resume = isPaused && this.movedSincePause ? [asExtra('paused render goes on')(all[0] as Candidate)] : [];
    const rest = isPaused ? [...resume, ...all.slice(1)] : all;
    const fixed = ALL_BUT_FAULTS.every((kind) => vary.includes(kind))
      ? -1
      : rest.findIndex(({ needs }) => needs.some((kind) => !vary.includes(kind)));
    if (fixed < 0) return rest;
    const end = rest.findIndex(({ optional }, index) => index > fixed && !optional);
    return rest.slice(0, fixed > 0 && rest[fixed]?.extra ? fixed : end < 0 ? rest.length : end);
  }

  /**
   * Whether the run's version has this option. A run that is offered an option of version 2 and leaves it goes exactly
   * as in version 1. That is not known of later options, so being offered one raises the version of the run's token.
   */
  private readonly isInVersion = ({ since }: Option): boolean =>
    versionOf(since) > 2 ? this.mover.world.version.request(since) : this.mover.world.version.has(since);

  private ask<T extends Option>(chooser: Chooser, all: T[]): T | undefined {
    // An option that is only offered here and not taken changes nothing, so it does not raise the token's version.
    const options = all.filter(({ since }) => this.mover.world.version.has(since));
    try {
      return options.length > 0 ? options[chooser.choose(options)] : undefined;
    } catch (error) {
      this.run.fail(error);
      return options[0];
    }
  }
}
