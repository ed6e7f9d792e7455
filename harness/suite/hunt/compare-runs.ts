// Questions about one run of a test, or about how it differs from another.
import {
  LATE,
  type MockReply,
  type ReplySchedule,
  serviceOf,
  type TestRunResult,
} from '../../scenario/existing-test/types';

/** The same for `GET /users/1` and `GET /users/2`, since the reply to one may outdate the reply to the other. */
export const kindOfRequest = (reply: MockReply): string => serviceOf(reply).replace(/(?<=\w)\/[^/]*$/, '');

/** The replies to the requests that the app made before the test ended. */
export const askedInTest = ({ replies, points }: TestRunResult): MockReply[] =>
  replies.filter(({ askedAt }) => askedAt < points.length);

export const heldIn = ({ replies }: TestRunResult, { held }: ReplySchedule): MockReply[] =>
  held.flatMap(([key, until]) => replies.filter((reply) => reply.key === key && until > reply.askedAt));

/** The requests that an input repeated while the first was pending, as a second click on Pay does, and `base` did not. */
export function doubled(seen: TestRunResult, base: TestRunResult): MockReply[] {
  const asked = askedInTest(seen);
  return asked.filter(({ sent, askedAt }, index) => {
    const isSame = (other: MockReply): boolean => other.sent === sent;
    const point = seen.points[askedAt];
    if (!point?.asks || point.events.length === 0) return false;
    const isOnItsWay = asked.slice(0, index).some((other) => isSame(other) && (other.cameAt ?? LATE) > askedAt);
    return isOnItsWay && asked.filter(isSame).length > base.replies.filter(isSame).length;
  });
}

/**
 * The first await point after which the test's input met another control than in `base`, a disabled one, or one that
 * had no handler yet. No user would have made that input, so what follows is not the app's fault.
 */
export function firstStrayInput(seen: TestRunResult, base: TestRunResult): number | undefined {
  const again = doubled(seen, base);
  const index = seen.points.findIndex(({ events, asks }, point) => {
    const usual = base.points[point];
    if (!usual) return events.length > 0;
    // In `base` the click met nothing because the reply had disabled the button. Here it repeated the request.
    if (usual.events.length === 0 && again.some(({ askedAt }) => askedAt === point)) return false;
    const mayBeCut = [seen, base].some(({ failure }) => failure?.point === point);
    const length = mayBeCut ? Math.min(events.length, usual.events.length) : undefined;
    const isSame = events.slice(0, length).join() === usual.events.slice(0, length).join();
    return !isSame || (usual.asks && !asks && events.length > 0 && events.length === usual.events.length);
  });
  return index < 0 ? undefined : index;
}

/**
 * Whether each mock returned the same value for the same arguments in both runs, and each `…Once` value went to the same
 * call. If not, the runs may differ because of the mocks, where a real server would have made no difference.
 */
export function mocksAgree(seen: TestRunResult, base: TestRunResult): boolean {
  const alike = ({ replies }: TestRunResult, { sent }: MockReply): MockReply[] =>
    replies.filter((it) => it.sent === sent);
  const scripted = new Set([...seen.replies, ...base.replies].filter(({ oneTime }) => oneTime).map(serviceOf));
  return seen.replies.every((reply) => {
    if (scripted.has(serviceOf(reply))) return base.replies.some((it) => it.id === reply.id && it.sent === reply.sent);
    const usual = alike(base, reply)[alike(seen, reply).indexOf(reply)]?.answer;
    return usual === undefined || reply.answer === undefined || usual === reply.answer;
  });
}

/** The move that delivered a reply, unless the trace ends before it. */
export const moveOf = ({ trace }: TestRunResult, { move = LATE }: MockReply): number | undefined =>
  move < trace.moves.length ? move : undefined;

/** The move that made the request. A message that a socket pushes has no request, and counts from its await point. */
export function askedIn({ trace, points }: TestRunResult, { id, askedAt }: MockReply): number {
  return trace.requests.find((request) => request.id === id)?.move ?? points[askedAt]?.move ?? trace.moves.length;
}

/** The moves in which the test gave the tree new props, as with `rerender`. A parent may do that at any time. */
export function rerenders({ trace }: TestRunResult): number[] {
  const firsts = trace.renders.filter(({ move }, index) => trace.renders[index - 1]?.move !== move);
  return firsts
    .filter(({ move, causes }) => trace.moves[move]?.actor !== 'react' && causes.join() === 'parent')
    .map(({ move }) => move);
}

/** The user's moves, the test's new props and the other replies that came while this one was on its way. */
export function overtakers(result: TestRunResult, reply: MockReply): number[] {
  const { moves } = result.trace;
  const asked = askedIn(result, reply);
  const came = moveOf(result, reply) ?? moves.length;
  const others = new Set([...result.replies.map((other) => moveOf(result, other)), ...rerenders(result)]);
  return [...moves.keys()].filter(
    (move) => move > asked && move < came && (moves[move]?.actor === 'user' || others.has(move)),
  );
}

/** The replies that were overtaken by more inputs and replies than in `base`. */
export function overtaken(seen: TestRunResult, base: TestRunResult): MockReply[] {
  return seen.replies.filter((reply) => {
    const usual = base.replies.find(({ key }) => key === reply.key);
    return overtakers(seen, reply).length > (usual ? overtakers(base, usual).length : Number.POSITIVE_INFINITY);
  });
}

/** Whether both runs fail at the same place. Lines are compared if known, since typing random text shifts await points. */
export const failsAlike = ({ failure: a }: TestRunResult, { failure: b }: TestRunResult): boolean =>
  a !== undefined && b !== undefined && a.line === b.line && (a.line !== undefined || a.point === b.point);
