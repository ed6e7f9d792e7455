import type { MoveKind } from './kind';

/** What a script does. It is ready when the script has come to it, and anything may pass it. */
export const input: MoveKind = {
  open: (context) => (wait) => (context.world.clock.nowMs <= wait.endMs && !wait.inGesture ? context.offers : []),
};
