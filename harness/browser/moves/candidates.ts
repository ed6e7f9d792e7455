import type { Option } from '../../search/chooser';
import type { Move } from '../../trace/types';
import { alarm } from './alarm';
import { input } from './input';
import type { Candidate, MoveKind, Scene, Wait } from './kind';
import { reply } from './reply';
import { readyTask } from './task';

/** Every kind of move, in the patient user's order. */
const KINDS: MoveKind[] = [readyTask, reply, input, alarm];

export function clauseOf(move: Move): string {
  return KINDS.map((kind) => kind.clause(move)).find(Boolean) ?? `the ${move.label} came`;
}

/** Lists what could happen next in a run. */
export class Candidates {
  private readonly lists: ((wait: Wait, place: string) => Candidate[])[];
  private lastNamed = 'start';
  private tasksSince = 0;

  /** `offered` lists the inputs of the scripts that run beside the scenario. */
  constructor(scene: Scene, offered: (wait: Wait) => Candidate[]) {
    this.lists = KINDS.map((kind) => kind.open?.(scene) ?? offered);
  }

  noteTaken({ key, thread }: Option): void {
    const unnamed = thread === 'tasks';
    this.tasksSince = unnamed ? this.tasksSince + 1 : 0;
    if (!unnamed) this.lastNamed = key;
  }

  list(wait: Wait): Candidate[] {
    return this.lists.flatMap((list) => list(wait, `${this.tasksSince} after ${this.lastNamed}`));
  }
}
