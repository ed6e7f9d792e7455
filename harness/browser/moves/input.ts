import type { MoveKind } from './kind';

/**
 * The next step of an actor. It is offered once the actor's script has reached it, and any other move may overtake it.
 */
export const input: MoveKind = {
  open: (context) => (wait) => (context.world.clock.nowMs <= wait.endMs && !wait.inGesture ? context.offers : []),
};
