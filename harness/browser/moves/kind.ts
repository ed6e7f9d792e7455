import type { Option, Variation } from '../../search/chooser';
import type { Task } from '../loop/event-loop';
import type { World } from '../loop/world';
import type { Requests } from '../network/requests';

/** What a step lets happen while it waits. */
export interface Wait {
  /** Time does not pass beyond this. */
  endMs: number;
  replies: boolean;
  /** Whether time may pass to an alarm that is not after `endMs`. */
  time: boolean;
  /** A user who is slower than the patient one may wait until this. */
  slowEndMs?: number;
  /** Present if a reply or an input waits, before which time may pass with no alarm: this much at most. */
  pauseMs?: number;
  /** What such a pause comes before, which tells it from others. */
  pauseBefore?: string;
  /** The timers of the test's own waits stand still. */
  stopsTestsClock?: boolean;
  /** A button or a key is down, so no other input can come. */
  inGesture?: boolean;
}

export interface Candidate extends Option {
  /** What `vary` must hold for a later candidate to pass it. Empty for an input, which any other may pass. */
  needs: Variation[];
  take(): Promise<void>;
}

/** The part of a run that a kind of move sees and acts through. */
export interface MoveContext {
  readonly world: World;
  readonly requests: Requests;
  readonly vary: readonly Variation[];
  /** The task that has been ready longest, among those that may run now. */
  readonly nextReady: Task | undefined;
  readonly renderIsPaused: boolean;
  /** The steps of the scripts beside the scenario that wait for their turn, oldest first. */
  readonly offers: Candidate[];
  /** False for a task whose place in the order changes nothing that is worth a schedule. */
  matters(task: Task): boolean;
  move(task: Task): Promise<void>;
  /** The millisecond before an input or a reply, since libraries order things by `Date.now()`. */
  blink(): Promise<void>;
  /** Moves the clock to the next alarm, or to `endMs` if that is sooner. */
  passTime(endMs: number): void;
  /** Writes down the call of `sim` with which a fixed script makes this move. */
  note(step: string, ...args: unknown[]): void;
}

export interface MoveKind {
  /** Called once in a run. The result lists what is ready, in the patient user's order. `place` says where the run is. */
  open?(context: MoveContext): (wait: Wait, place: string) => Candidate[];
  /** Asked before each task that was posted. If the run takes a detour there, the result makes it. */
  detour?(context: MoveContext, task: Task): DetourMoves | undefined;
}

/** The moves of a detour. After `'task waits'`, a reply or an input may pass the task too. */
export type DetourMoves = () => Promise<unknown>;
