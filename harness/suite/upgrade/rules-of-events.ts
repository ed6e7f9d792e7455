import { comparedValues } from '../../report/failure-text';
import { type ComparedRun, heardAfterStop } from './compare';
import { type CauseEvidence, type ChangedTest, failureIn, on, positionOf, quote, type Rule, since } from './evidence';
import { cluesOf, type ListenerClue } from './recording';

const POOLED = /This synthetic event is reused/;

type Call = ListenerClue & { position: number };

function callsOf(run: ComparedRun): Call[] {
  return cluesOf(run, 'listener').map((clue) => ({ ...clue, position: positionOf(run, clue) }));
}

const listenerOf = ({ event, on: place }: Call): string => `a native ${event} listener on ${place}`;

/**
 * Finds a native listener that is called on only one target, or at another moment. Only a call before the runs' first
 * difference can be its cause.
 */
function listenersDiffer(
  older: ComparedRun,
  newer: ComparedRun,
  differsAt: number,
  failed: ChangedTest,
): CauseEvidence | undefined {
  const [before, after] = [callsOf(older), callsOf(newer)];
  const stopper = before.find(
    ({ stops, on: place, position }) => stops && place === '<body>' && position === differsAt,
  );
  if (stopper) return { evidence: `On ${on(older)}, ${listenerOf(stopper)} stops the event before React hears it.` };
  const keyOf = (call: Call | undefined): string => (call ? `${listenerOf(call)} ${call.position}` : '');
  const index = Array.from({ length: Math.max(before.length, after.length) }, (_, at) => at).find(
    (at) => keyOf(before[at]) !== keyOf(after[at]),
  );
  const [a, b] = [before[index ?? -1], after[index ?? -1]];
  // A test that fails stops early, and its listeners miss the rest.
  if ((!a && failed.older.failure) || (!b && failed.newer.failure)) return undefined;
  const [first, run] = a && a.position <= (b?.position ?? Infinity) ? [a, older] : [b, newer];
  if (!first || first.position > differsAt) return undefined;
  const isReordered = a && b && listenerOf(a) === listenerOf(b) && before.length === after.length;
  return {
    evidence: isReordered
      ? `On ${on(run)}, ${listenerOf(first)} runs earlier, in relation to React's handlers.`
      : `Only on ${on(run)} does ${listenerOf(first)} hear this event.`,
  };
}

const DELEGATION = {
  cause: 'events delegated to the root',
  fix: 'From React 17, handlers run at the root, before listeners on the document. Add those with { capture: true }.',
};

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
    find: since(17, ({ newer, differsAt, otherRenderCounts }, facts) => {
      if (differsAt === undefined && otherRenderCounts.length === 0 && !facts.newer.failure) return undefined;
      // React renders the handler's update after the effects of the commit in which the focus moved.
      const isNear = (position: number): boolean =>
        differsAt === undefined ||
        (position <= differsAt && newer.events.slice(position + 1, differsAt).every(({ kind }) => kind === 'effects'));
      const clue = cluesOf(newer, 'focus').find((each) => !each.paired && isNear(positionOf(newer, each)));
      if (!clue) return undefined;
      return {
        evidence: `A ${clue.event} event came without its bubbling twin, which is all that ${on(newer)} listens to.`,
      };
    }),
  },
  {
    cause: 'capture and bubble as separate listeners',
    fix: 'From React 17 a render can come between the two phases. Use updater functions, or set the state in one phase.',
    find: since(17, ({ older, newer, differsAt = Infinity }) => {
      const captures = (run: ComparedRun) => cluesOf(run, 'commit').filter(({ capturing }) => capturing);
      const known = new Set(captures(older).map(({ capturing }) => capturing));
      const isNear = (position: number): boolean => differsAt === Infinity || Math.abs(position - differsAt) <= 1;
      const clue = captures(newer).find((each) => !known.has(each.capturing) && isNear(positionOf(newer, each)));
      return clue && { evidence: `${on(newer)} commits while ${clue.capturing} is still in its capture phase.` };
    }),
  },
  {
    ...DELEGATION,
    find: since(17, ({ older, newer, differsAt = Infinity }, facts) => {
      const stopped = callsOf(older).find(({ afterStop, position }) => afterStop && position <= differsAt);
      if (stopped && heardAfterStop(older).length > heardAfterStop(newer).length) {
        return {
          evidence: `Only on ${on(older)} does ${listenerOf(stopped)} hear an event that a handler has stopped.`,
        };
      }
      return differsAt === Infinity ? undefined : listenersDiffer(older, newer, differsAt, facts);
    }),
  },
];

/** A handler that only writes to a list of the test's leaves no trace, but the failure shows that list in another order. */
export const REORDERED_LISTENER: Rule = {
  ...DELEGATION,
  isNewer: true,
  find: since(17, ({ older, differsAt }, facts) => {
    const [call] = callsOf(older);
    const [expected, received] = comparedValues(failureIn(facts) ?? '').map((side) =>
      side.match(/\w+/g)?.sort().join(),
    );
    if (!call || differsAt !== undefined || !expected || expected !== received) return undefined;
    return { evidence: `The failure shows the same items in another order, and ${listenerOf(call)} hears an event.` };
  }),
};
