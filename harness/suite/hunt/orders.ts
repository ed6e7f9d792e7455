import type { OwnOrder } from '../../runners/own-order';
import { type Account, LATE, type Order, type Reply } from '../../scenario/unedited/test';
import { seededRandom } from '../../trace/random';
import { askedIn, askedInTest, nameOf, rerenders } from './accounts';

export type Base = OwnOrder<Account>;

/** The likeliest single replies go ahead of the orders that hold all. */
const HEAD_START = 3;
const SAMPLES_PER_REPLY = 10;

/** The gaps before an input or a key. The timer after a call's last key leads to neither. */
function inputGaps({ gaps }: Account): number[] {
  return [...gaps.keys()].filter(
    (gap) => gaps[gap]?.kind === 'input' || (gaps[gap]?.kind === 'key' && gaps[gap].events.length > 0),
  );
}

/** The replies whose lateness could change anything, the likeliest first: those that a later one of their name could outdate. */
function movable(account: Account): Reply[] {
  const { gaps } = account;
  const asked = askedInTest(account);
  // An input that sent no event may have met a control that the reply turned off.
  const meetsInput = ({ askedAt }: Reply): boolean =>
    gaps.slice(askedAt + 1).some(({ kind, events }) => kind === 'input' || events.length > 0);
  const lastRerender = rerenders(account).at(-1) ?? -1;
  const meetsProps = (reply: Reply): boolean => gaps.length > 1 && askedIn(account, reply) < lastRerender;
  const meetsOthers = gaps.length > 1 && account.replies.length > 1;
  const kindOf = (reply: Reply): string => nameOf(reply).replace(/\/[^/]*$/, '');
  const heirs = (reply: Reply): number =>
    asked.slice(asked.indexOf(reply) + 1).filter((it) => kindOf(it) === kindOf(reply)).length;
  const rank = (reply: Reply): number => (heirs(reply) === 1 ? 0 : meetsInput(reply) ? 1 : 2);
  return asked
    .filter(
      (reply) =>
        meetsInput(reply) || meetsProps(reply) || meetsOthers || (reply.realTime && reply.cameAt !== undefined),
    )
    .sort((a, b) => rank(a) - rank(b));
}

/** The order in which the user waits for every timer, such as a debounce, if any was running. */
export function patientOrder({ order, account }: Base): Order | undefined {
  const gaps = inputGaps(account);
  const waits = account.replies.length > 0 && gaps.some((gap) => account.gaps[gap]?.timerWaits);
  return waits ? { ...order, pauses: gaps } : undefined;
}

/** The gaps at the end of a call of user-event, which takes real time too. A sleep in an `act` keeps its place among timers. */
function endsOfInputs({ gaps }: Account): number[] {
  const isInput = (gap: number): boolean => gaps[gap]?.kind === 'input' || gaps[gap]?.kind === 'key';
  return [...gaps.keys()].filter((gap) => gaps[gap]?.kind === 'after' && isInput(gap - 1));
}

/** Orders in which a reply that takes real time is quicker than the user, or than the look that follows an input. */
export function quickOrders({ order, account }: Base): Order[] {
  const isOnItsWay = (gap: number): boolean =>
    account.replies.some(({ realTime, askedAt, cameAt = LATE }) => realTime && askedAt < gap && cameAt >= gap);
  return [inputGaps(account), endsOfInputs(account)]
    .map((gaps) => ({ ...order, lingers: gaps.filter(isOnItsWay) }))
    .filter(({ lingers }) => lingers.length > 0);
}

/** Orders in which some replies are slow, the likeliest to show a fault first. The last are random, and may repeat. */
export function* slowOrders({ order, account }: Base): Generator<Order> {
  const replies = movable(account);
  const late = (list: Reply[]): Order => ({ ...order, held: list.map(({ key }) => [key, LATE]) });
  const all = account.replies.filter((reply) => replies.includes(reply));
  for (const reply of replies.slice(0, HEAD_START)) yield late([reply]);
  if (replies.length > 1) yield* [late(all.toReversed()), late(all)];
  for (const reply of replies.slice(HEAD_START)) yield late([reply]);
  const inputs = inputGaps(account);
  // To come between two inputs, a reply has to miss one.
  const stops = ({ askedAt }: Reply): number[] => inputs.filter((gap) => gap > askedAt).slice(1);
  for (let index = 0; replies.some((reply) => index < stops(reply).length); index++) {
    for (const reply of replies) {
      const until = stops(reply)[index];
      if (until) yield { ...order, held: [[reply.key, until]] };
    }
  }
  const random = seededRandom(order.seed);
  for (let samples = (replies.length - 1) * replies.length * SAMPLES_PER_REPLY; samples > 0; samples--) {
    const drawn = replies.map((reply) => ({ reply, place: random() })).filter(() => random() < 0.5);
    const held = drawn
      .sort((a, b) => a.place - b.place)
      .map(({ reply }): [string, number] => {
        const choices = random() < 0.5 ? stops(reply) : [];
        return [reply.key, choices[Math.floor(random() * choices.length)] ?? LATE];
      });
    if (held.length > 1) yield { ...order, held };
  }
}
