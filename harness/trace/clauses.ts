import type { Actor, Move } from './types';

/** The clauses that moves were given when they began. They are kept beside the trace, whose JSON must not change. */
export const givenClauses = new WeakMap<Move, string>();

/** How a move reads in a report's headline, such as `the user clicked "Save"`. */
export function clauseOf(move: Move): string {
  const { actor, label } = move;
  const usual: Partial<Record<Actor, string>> = {
    network: label,
    timers: `${label} fired`,
    react: 'React ran its waiting task',
    script: `"${label}" ran`,
  };
  return givenClauses.get(move) ?? usual[actor] ?? `the ${label} came`;
}
