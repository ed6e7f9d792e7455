import type { Detour } from '../../browser/loop/detours';
import { Candidates } from '../../browser/moves/candidates';
import type { Candidate, Wait } from '../../browser/moves/kind';
import { type Chooser, extraSince, type Option, VARIATIONS } from '../../search/chooser';
import { type Change, versionOf } from '../../search/versions';
import type { Run } from '../run';
import type { Actors } from './actors';
import type { Mover } from './mover';
import type { YieldPoint } from './yields';

/** A paused render may have been slow enough for a timer this near to fall due. */
const SLOW_SLICE_MS = 50;

/** How much say the chooser has at a place. With `extra`, every option but the patient user's is marked as extra. */
export type Say = 'none' | 'full' | 'extra';

const ALL_BUT_FAULTS = VARIATIONS.filter((kind) => kind !== 'faults');

const asExtra =
  (change: Change) =>
  (candidate: Candidate): Candidate => ({ ...candidate, ...extraSince(candidate.since ?? change) });

/** Takes one of the moves that could come next: the patient user's, or the one that the chooser picks. */
export class MoveSelector {
  /** For each option that was taken, the index of its move in the trace. */
  readonly movesByKey = new Map<string, number>();
  private readonly candidates: Candidates;
  /** The choice whose move is being made. */
  private choice: { wait: Wait; say: Say; beforeInput: boolean } | undefined;
  /** A task that was held back just now. Were it to come next after all, the schedule would be one that exists. */
  private justHeld: string | undefined;
  /** Whether a move has come since React last paused. */
  private hasGotIn = false;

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

  async takeOne(wait: Wait, say: Say, input?: Candidate): Promise<Option | undefined> {
    if (this.actors.waiting) await this.actors.wake();
    const chooser = say === 'none' ? undefined : this.chooser;
    const listed = this.list(wait, input);
    const options = chooser ? this.allowed(listed, chooser) : listed.slice(0, listed[0]?.extra ? 0 : 1);
    const [first, ...rest] = say === 'extra' ? options : [];
    const chosen = chooser
      ? this.ask(chooser, first ? [first, ...rest.map(asExtra('choices in a wait'))] : options)
      : options[0];
    if (chosen) await this.take(chosen, { wait, say: chooser ? say : 'none', beforeInput: input !== undefined });
    return chosen;
  }

  /** For an input that comes at once unless the chooser lets something in first. Gives that, still to be taken. */
  interruption(wait: Wait, input: Option): Candidate | undefined {
    const { chooser } = this;
    if (!chooser) return undefined;
    const all = this.list(wait);
    const isVaried = ({ needs }: Candidate): boolean => needs.every((kind) => chooser.vary.includes(kind));
    const others = all.filter(({ thread }) => thread !== 'tasks');
    // Nothing passes what does not vary.
    const fixed = all.findIndex((candidate) => !isVaried(candidate));
    const free = fixed < 0 ? others : others.filter((other) => all.indexOf(other) < fixed);
    const chosen = this.ask<Option>(chooser, [input, ...free.map(asExtra('moves inside an input'))]);
    return chosen && chosen !== input ? (chosen as Candidate) : undefined;
  }

  async take(chosen: Candidate, choice?: MoveSelector['choice']): Promise<void> {
    this.run.assertLive();
    this.candidates.noteTaken(chosen);
    if (chosen.thread !== 'tasks' || this.mover.headMatters) this.justHeld = undefined;
    this.choice = choice;
    this.hasGotIn ||= chosen.thread !== 'tasks';
    try {
      await chosen.take();
    } finally {
      this.choice = undefined;
      const isMove = choice?.say !== 'none' && chosen.thread !== 'pause';
      if (isMove) this.movesByKey.set(chosen.key, this.lastMoveOf(chosen));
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
    const pause = (ms?: number, extra = false): Option & { ms?: number } => {
      const key = `${ms === undefined ? 'no pause' : `pause of ${ms} ms`} at gap ${number}`;
      return { key, thread: 'pause', label, ms, ...(extra && extraSince('choices in a wait')) };
    };
    const { key, ms } = this.ask(chooser, [
      pause(),
      ...(isNear || this.othersWait(false) ? [pause(0, !isNear && choice?.say === 'extra')] : []),
      ...(timerCanGetIn ? [pause(alarmInMs)] : []),
    ]) as Option & { ms?: number };
    if (ms === undefined) return undefined;
    this.hasGotIn = false;
    this.movesByKey.set(key, this.run.recorder.trace.moves.length - 1);
    if (mover.stepLog) mover.stepLog.yields[number] = ms;
    return ms;
  }

  chooseDetour({ name, label, needs, kind, heldAs, since = 'detours' }: Detour): boolean {
    const { chooser, choice, mover } = this;
    // `advance` means what it does in a script, and the other steps leave nothing behind that is due.
    const isScripted = mover.advancing || (kind === 'late' && (choice?.say ?? 'none') === 'none');
    if (!chooser || needs.some((it) => !chooser.vary.includes(it)) || (kind && isScripted)) return false;
    if (kind === 'held' && choice && mover.world.loop.ready.length < 2 && !this.othersWait(true)) return false;
    const detour = { key: name, thread: 'detour', label, ...extraSince(since) };
    if (this.ask(chooser, [{ key: `not ${name}`, thread: 'detour', label }, detour]) !== detour) return false;
    this.movesByKey.set(name, -1);
    mover.stepLog?.detours.push(name);
    this.justHeld = heldAs;
    return true;
  }

  /** While the chooser has a say: whether anything else waits that could come first. */
  private othersWait(withTime: boolean): boolean {
    const { choice, mover } = this;
    if (!choice || choice.say === 'none') return false;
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

  private lastMoveOf({ thread }: Option): number {
    const { moves } = this.run.recorder.trace;
    return moves.findLastIndex(({ label }) => !thread.startsWith('actor ') || label.startsWith(`${thread.slice(6)}: `));
  }

  /** A candidate may go first only if all that it would pass may come later. */
  private allowed(all: Candidate[], { vary }: Chooser): Candidate[] {
    const head = this.mover.nextReady;
    if (all[0]?.extra) return [];
    if (head && !this.mover.matters(head)) return all.slice(0, 1);
    // React paused in order that something might get in.
    const isPaused = head?.actor === 'react' && this.mover.renderIsPaused && all.length > 1;
    const resume = isPaused && this.hasGotIn ? [asExtra('paused render goes on')(all[0] as Candidate)] : [];
    const rest = isPaused ? [...resume, ...all.slice(1)] : all;
    const fixed = ALL_BUT_FAULTS.every((kind) => vary.includes(kind))
      ? -1
      : rest.findIndex(({ needs }) => needs.some((kind) => !vary.includes(kind)));
    if (fixed < 0) return rest;
    const end = rest.findIndex(({ optional }, index) => index > fixed && !optional);
    return rest.slice(0, fixed > 0 && rest[fixed]?.extra ? fixed : end < 0 ? rest.length : end);
  }

  /** A run that passes over the options of version 2 goes as it did in version 1. For a later option that is not known. */
  private readonly isInVersion = ({ since }: Option): boolean =>
    versionOf(since) > 2 ? this.mover.world.version.request(since) : this.mover.world.version.has(since);

  private ask<T extends Option>(chooser: Chooser, all: T[]): T | undefined {
    const options = all.filter(this.isInVersion);
    try {
      return options.length > 0 ? options[chooser.choose(options)] : undefined;
    } catch (error) {
      this.run.fail(error);
      return options[0];
    }
  }
}
