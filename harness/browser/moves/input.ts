import type { MoveKind } from './kind';

/** What a script does. It is ready when the script has come to it, so the script offers it, and anything may pass it. */
export const input: MoveKind = {
  clause({ actor, label }) {
    const [, verb, object] = /^(click|type|hover|select) (.*)/s.exec(label) ?? [];
    if (actor === 'user' && verb) return `the user ${verb.replace(/e$/, '')}ed ${object}`;
    return actor === 'script' ? `"${label}" ran` : undefined;
  },
};
