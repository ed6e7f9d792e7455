import type { MoveKind } from './kind';

const PAST: Record<string, string> = {
  tap: 'tapped',
  compose: 'composed',
  confirm: 'confirmed',
  hide: 'hid',
  show: 'showed',
  go: 'went',
  scroll: 'scrolled',
};

/** What a script does. It is ready when the script has come to it, and anything may pass it. */
export const input: MoveKind = {
  open: (context) => (wait) => (context.world.clock.nowMs <= wait.endMs && !wait.inGesture ? context.offers : []),
  clause({ actor, label }) {
    const [, verb, object] = /^(click|type|hover|select) (.*)/s.exec(label) ?? [];
    if (actor === 'user' && verb) return `the user ${verb.replace(/e$/, '')}ed ${object}`;
    const [, act = '', rest] = /^(tap|compose|confirm|hide|show|go|scroll)( .*)?$/s.exec(label) ?? [];
    if (actor === 'user' && act) return `the user ${PAST[act]}${rest ?? ''}`;
    return actor === 'script' ? `"${label}" ran` : undefined;
  },
};
