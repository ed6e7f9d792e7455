import { type ComparedRun, overheard } from './compare';
import { type CauseEvidence, type ChangedTest, on, positionOf, quote, type Rule, since } from './evidence';
import type { ListenerClue } from './recording';

const POOLED = /This synthetic event is reused/;

type Call = ListenerClue & { position: number };

function callsOf(half: ComparedRun): Call[] {
  return half.clues.flatMap((clue) =>
    clue.kind === 'listener' ? [{ ...clue, position: positionOf(half, clue) }] : [],
  );
}

const listenerOf = ({ event, on: place }: Call): string => `a native ${event} listener on ${place}`;

/** Only a call that comes before the first difference can be its cause. */
function listenersDiffer(
  older: ComparedRun,
  newer: ComparedRun,
  fork: number,
  failed: ChangedTest,
): CauseEvidence | undefined {
  const [before, after] = [callsOf(older), callsOf(newer)];
  const stopper = before.find(({ stops, on: place, position }) => stops && place === '<body>' && position === fork);
  if (stopper) return { evidence: `On ${on(older)}, ${listenerOf(stopper)} stops the event before React hears it.` };
  const keyOf = (call: Call | undefined): string => (call ? `${listenerOf(call)} ${call.position}` : '');
  const index = Array.from({ length: Math.max(before.length, after.length) }, (_, at) => at).find(
    (at) => keyOf(before[at]) !== keyOf(after[at]),
  );
  const [a, b] = [before[index ?? -1], after[index ?? -1]];
  // A test that fails stops early, and its listeners miss the rest.
  if ((!a && failed.older.failure) || (!b && failed.newer.failure)) return undefined;
  const [first, half] = a && a.position <= (b?.position ?? Infinity) ? [a, older] : [b, newer];
  if (!first || first.position > fork) return undefined;
  const isReordered = a && b && listenerOf(a) === listenerOf(b) && before.length === after.length;
  return {
    evidence: isReordered
      ? `On ${on(half)}, ${listenerOf(first)} runs earlier, in relation to React's handlers.`
      : `Only on ${on(half)} does ${listenerOf(first)} hear this event.`,
  };
}

export const EVENT_RULES: Rule[] = [
  {
    cause: 'event pooling',
    fix: 'React 17 no longer empties an event after its handler. To work on both, read the event before the handler returns.',
    find: since(17, ({ older }) => {
      const warning = older.ownWarnings.find(({ text }) => POOLED.test(text));
      return warning && { evidence: `${on(older)} warns: ${quote(warning.text)}` };
    }),
  },
  {
    cause: 'onFocus and onBlur listen to focusin and focusout',
    fix: 'Browsers send both kinds, so this is a gap in the test: update jsdom to 16.3 or later, or send focusin and focusout too.',
    find: since(17, ({ newer, fork, recounted }, facts) => {
      if (fork === undefined && recounted.length === 0 && !facts.newer.failure) return undefined;
      // React renders the handler's update after the effects of the commit in which the focus moved.
      const isNear = (position: number): boolean =>
        fork === undefined ||
        (position <= fork && newer.happenings.slice(position + 1, fork).every(({ kind }) => kind === 'effects'));
      const clue = newer.clues.find((each) => each.kind === 'focus' && !each.paired && isNear(positionOf(newer, each)));
      if (clue?.kind !== 'focus') return undefined;
      return {
        evidence: `A ${clue.event} event came without its bubbling twin, which is all that ${on(newer)} listens to.`,
      };
    }),
  },
  {
    cause: 'capture and bubble as separate listeners',
    fix: 'From React 17 a render can come between the two phases. Use updater functions, or set the state in one phase.',
    find: since(17, ({ older, newer, fork = Infinity }) => {
      const captures = (half: ComparedRun) =>
        half.clues.flatMap((clue) => (clue.kind === 'commit' && clue.capturing ? [clue] : []));
      const known = new Set(captures(older).map(({ capturing }) => capturing));
      const isNear = (position: number): boolean => fork === Infinity || Math.abs(position - fork) <= 1;
      const clue = captures(newer).find((each) => !known.has(each.capturing) && isNear(positionOf(newer, each)));
      return clue && { evidence: `${on(newer)} commits while ${clue.capturing} is still in its capture phase.` };
    }),
  },
  {
    cause: 'events delegated to the root',
    fix: 'From React 17, handlers run at the root, before listeners on the document. Add those with { capture: true }.',
    find: since(17, ({ older, newer, fork = Infinity }, facts) => {
      const stopped = callsOf(older).find(({ afterStop, position }) => afterStop && position <= fork);
      if (stopped && overheard(older).length > overheard(newer).length) {
        return {
          evidence: `Only on ${on(older)} does ${listenerOf(stopped)} hear an event that a handler has stopped.`,
        };
      }
      return fork === Infinity ? undefined : listenersDiffer(older, newer, fork, facts);
    }),
  },
];
