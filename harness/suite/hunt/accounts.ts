// Questions about the accounts of two plays of one test.
import { type Account, LATE, type Order, type Reply } from '../../scenario/unedited/test';

export const nameOf = ({ id }: Reply): string => id.replace(/#\d+$/, '');

/** Those that were asked for while the test ran. */
export const askedInTest = ({ replies, gaps }: Account): Reply[] =>
  replies.filter(({ askedAt }) => askedAt < gaps.length);

export const heldIn = ({ replies }: Account, { held }: Order): Reply[] =>
  held.flatMap(([key, until]) => replies.filter((reply) => reply.key === key && until > reply.askedAt));

/** What an input asked for again while the same was on its way, as a second click on Pay does, and `base` asks less often. */
export function doubled(seen: Account, base: Account): Reply[] {
  const asked = askedInTest(seen);
  return asked.filter(({ question, askedAt }, index) => {
    const isSame = (other: Reply): boolean => other.question === question;
    const gap = seen.gaps[askedAt];
    if (!gap?.asks || gap.events.length === 0) return false;
    const isOnItsWay = asked.slice(0, index).some((other) => isSame(other) && (other.cameAt ?? LATE) > askedAt);
    return isOnItsWay && asked.filter(isSame).length > base.replies.filter(isSame).length;
  });
}

/**
 * The first gap after which the test's input met another control than in `base`, or one that the app had turned off or
 * that did nothing. No user would have made that input, so what follows is not the app's fault.
 */
export function firstStrayInput(seen: Account, base: Account): number | undefined {
  const again = doubled(seen, base);
  const index = seen.gaps.findIndex(({ events, asks }, gap) => {
    const usual = base.gaps[gap];
    if (!usual) return events.length > 0;
    // The app turns the control off, or takes it away, only when the reply has come.
    if (usual.events.length === 0 && again.some(({ askedAt }) => askedAt === gap)) return false;
    const mayBeCut = [seen, base].some(({ failure }) => failure?.gap === gap);
    const length = mayBeCut ? Math.min(events.length, usual.events.length) : undefined;
    const isSame = events.slice(0, length).join() === usual.events.slice(0, length).join();
    return !isSame || (usual.asks && !asks && events.length > 0 && events.length === usual.events.length);
  });
  return index < 0 ? undefined : index;
}

/** False if a fake gave the same question another answer, or a one-time value went to another call. A server would not. */
export function fakesAgree(seen: Account, base: Account): boolean {
  const alike = ({ replies }: Account, { question }: Reply): Reply[] =>
    replies.filter((it) => it.question === question);
  const scripted = new Set([...seen.replies, ...base.replies].filter(({ oneTime }) => oneTime).map(nameOf));
  return seen.replies.every((reply) => {
    if (scripted.has(nameOf(reply)))
      return base.replies.some((it) => it.id === reply.id && it.question === reply.question);
    const usual = alike(base, reply)[alike(seen, reply).indexOf(reply)]?.answer;
    return usual === undefined || reply.answer === undefined || usual === reply.answer;
  });
}

export function moveOf({ trace }: Account, { id }: Reply): number | undefined {
  const move = trace.moves.findIndex(({ actor, label }) => actor === 'network' && label.replace(/ \w+$/, '') === id);
  return move < 0 ? undefined : move;
}

/** What a socket pushes is asked for in no move, and counts from its gap. */
export function askedIn({ trace, gaps }: Account, { id, askedAt }: Reply): number {
  return trace.requests.find((request) => request.id === id)?.move ?? gaps[askedAt]?.move ?? trace.moves.length;
}

/** The moves in which the test gave the tree new props, as with `rerender`. A parent may do that at any time. */
export function rerenders({ trace }: Account): number[] {
  const firsts = trace.renders.filter(({ move }, index) => trace.renders[index - 1]?.move !== move);
  return firsts
    .filter(({ move, causes }) => trace.moves[move]?.actor !== 'react' && causes.join() === 'parent')
    .map(({ move }) => move);
}

/** The user's moves, the test's new props and the other replies that came while this one was on its way. */
export function overtakers(account: Account, reply: Reply): number[] {
  const { moves } = account.trace;
  const asked = askedIn(account, reply);
  const came = moveOf(account, reply) ?? moves.length;
  const others = new Set([...account.replies.map((other) => moveOf(account, other)), ...rerenders(account)]);
  return [...moves.keys()].filter(
    (move) => move > asked && move < came && (moves[move]?.actor === 'user' || others.has(move)),
  );
}

/** The replies that more has overtaken than in `base`. */
export function overtaken(seen: Account, base: Account): Reply[] {
  return seen.replies.filter((reply) => {
    const usual = base.replies.find(({ key }) => key === reply.key);
    return overtakers(seen, reply).length > (usual ? overtakers(base, usual).length : Number.POSITIVE_INFINITY);
  });
}

/** A test that types random text has other gaps in each play, so the line counts where it is known. */
export const failsAlike = ({ failure: a }: Account, { failure: b }: Account): boolean =>
  a !== undefined && b !== undefined && a.line === b.line && (a.line !== undefined || a.gap === b.gap);
