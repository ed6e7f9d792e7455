import type { MoveKind } from './kind';

/** What a script does. It is ready when the script has come to it, and anything may pass it. */
export const input: MoveKind = {
  open: (scene) => (wait) => (scene.world.clock.nowMs <= wait.endMs && !wait.inGesture ? scene.offers : []),
  clause({ actor, label }) {
    const [, verb, object] = /^(click|type|hover|select) (.*)/s.exec(label) ?? [];
    if (actor === 'user' && verb) return `the user ${verb.replace(/e$/, '')}ed ${object}`;
    return actor === 'script' ? `"${label}" ran` : undefined;
  },
};
