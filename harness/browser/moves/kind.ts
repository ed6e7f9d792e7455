import type { Option, Variation } from '../../search/chooser';
import type { Task } from '../loop/event-loop';
import type { World } from '../loop/world';
import type { PendingRequest } from '../network/request';
import type { Requests } from '../network/requests';

/** What a step lets happen while it waits. */
export interface Wait {
  /** Time does not pass beyond this. */
  endMs: number;
  replies: boolean;
  /** The requests that stay unanswered all the same. */
  except?(request: PendingRequest): boolean;
  /** Whether time may pass to an alarm that is not after `endMs`. */
  time: boolean;
  /** A user who is slower than the patient one may wait until this. */
  slowEndMs?: number;
  /** Present if a reply or an input waits, before which time may pass with no alarm: this much at most. */
  pauseMs?: number;
  /** The key of the input or the id of the reply that such a pause comes before. It tells one pause from another. */
  pauseBefore?: string;
  /** The timers of the test's own waits stand still. */
  stopsTestsClock?: boolean;
  /** A button or a key is down, so no other input can come. */
  inGesture?: boolean;
}

export interface Candidate extends Option {
  /**
   * What `vary` must hold for a later candidate to overtake this one. It is empty for an input, which any move may
   * overtake.
   */
  needs: Variation[];
  /** Makes the move. It may resolve to the move's index in the trace, where that is not the last one. */
  take(): Promise<unknown>;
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
  /** Moves the clock by one millisecond before an input or a reply, because libraries order things by `Date.now()`. */
  takeMillisecond(): Promise<void>;
  /** Moves the clock to the next alarm, or to `endMs` if that is sooner. */
  passTime(endMs: number): void;
  /** Writes down the call of `sim` with which a fixed script makes this move. */
  note(kind: string, request?: string, reply?: unknown): void;
}

export interface MoveKind {
  /**
   * Called once in a run. It returns a function that lists the moves that are ready, in the patient user's order.
   * `place` says how far the run has got, for the keys of tasks.
   */
  open?(context: MoveContext): (wait: Wait, place: string) => Candidate[];
  /**
   * Called before each posted task runs. If the run takes a detour there, it returns the function that makes its moves.
   */
  detour?(context: MoveContext, task: Task): DetourMoves | undefined;
}

/**
 * Makes the moves of a detour. If it resolves to `'task waits'`, the task stays in the queue, where a reply or an input
 * may overtake it too.
 */
export type DetourMoves = () => Promise<unknown>;
