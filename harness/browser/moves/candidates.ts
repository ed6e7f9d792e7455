import type { Option } from '../../search/chooser';
import type { Task } from '../loop/event-loop';
import { alarm } from './alarm';
import { frame } from './frame';
import { input } from './input';
import type { Candidate, DetourMoves, MoveContext, MoveKind, Wait } from './kind';
import { lateTask } from './late-task';
import { lateTimer } from './late-timer';
import { reply } from './reply';
import { readyTask } from './task';

/** Every kind of move, in the patient user's order. */
const KINDS: MoveKind[] = [readyTask, lateTask, lateTimer, frame, reply, input, alarm];

/**
 * Asks whether the run takes a detour before a task that is about to run. If so, returns the function that makes the
 * detour's moves.
 */
export function detourAt(context: MoveContext, task: Task): DetourMoves | undefined {
  for (const kind of KINDS) {
    const detour = kind.detour?.(context, task);
    if (detour) return detour;
  }
  return undefined;
}

/** Lists what could happen next in a run. */
export class Candidates {
  private readonly lists: ((wait: Wait, place: string) => Candidate[])[];
  private lastNamed = 'start';
  private tasksSince = 0;

  constructor(context: MoveContext) {
    this.lists = KINDS.flatMap((kind) => kind.open?.(context) ?? []);
  }

  noteTaken({ key, thread }: Option): void {
    const unnamed = thread === 'tasks';
    this.tasksSince = unnamed ? this.tasksSince + 1 : 0;
    if (!unnamed) this.lastNamed = key;
  }

  list(wait: Wait): Candidate[] {
    const place = `${this.tasksSince} after ${this.lastNamed}`;
    return ([] as Candidate[]).concat(...this.lists.map((list) => list(wait, place)));
  }
}
