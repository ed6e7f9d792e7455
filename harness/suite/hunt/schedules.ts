import type { ScheduledRun } from '../../runners/own-schedule';
import { LATE, type MockReply, type ReplySchedule, type TestRunResult } from '../../scenario/existing-test/types';
import { seededRandom } from '../../trace/random';
import { askedIn, askedInTest, rerenders, serviceOf } from './compare-runs';

export type Base = ScheduledRun<TestRunResult>;

/** The likeliest single replies go ahead of the orders that hold all. */
const HEAD_START = 3;
const SAMPLES_PER_REPLY = 10;

/** The gaps before an input or a key. The timer after a call's last key leads to neither. */
function inputPoints({ points }: TestRunResult): number[] {
  return [...points.keys()].filter(
    (point) => points[point]?.kind === 'input' || (points[point]?.kind === 'key' && points[point].events.length > 0),
  );
}

/** The replies whose lateness could change anything, the likeliest first: those that a later one of their name could outdate. */
function movable(result: TestRunResult): MockReply[] {
  const { points } = result;
  const asked = askedInTest(result);
  // An input that sent no event may have met a control that the reply turned off.
  const meetsInput = ({ askedAt }: MockReply): boolean =>
    points.slice(askedAt + 1).some(({ kind, events }) => kind === 'input' || events.length > 0);
  const lastRerender = rerenders(result).at(-1) ?? -1;
  const meetsProps = (reply: MockReply): boolean => points.length > 1 && askedIn(result, reply) < lastRerender;
  const meetsOthers = points.length > 1 && result.replies.length > 1;
  const kindOf = (reply: MockReply): string => serviceOf(reply).replace(/\/[^/]*$/, '');
  const heirs = (reply: MockReply): number =>
    asked.slice(asked.indexOf(reply) + 1).filter((it) => kindOf(it) === kindOf(reply)).length;
  const rank = (reply: MockReply): number => (heirs(reply) === 1 ? 0 : meetsInput(reply) ? 1 : 2);
  return asked
    .filter(
      (reply) =>
        meetsInput(reply) || meetsProps(reply) || meetsOthers || (reply.realTime && reply.cameAt !== undefined),
    )
    .sort((a, b) => rank(a) - rank(b));
}

/** The order in which the user waits for every timer, such as a debounce, if any was running. */
export function patientSchedule({ schedule, result }: Base): ReplySchedule | undefined {
  const points = inputPoints(result);
  const waits = result.replies.length > 0 && points.some((point) => result.points[point]?.timerWaits);
  return waits ? { ...schedule, pauses: points } : undefined;
}

/** The gaps at the end of a call of user-event, which takes real time too. A sleep in an `act` keeps its place among timers. */
function endsOfInputs({ points }: TestRunResult): number[] {
  const isInput = (point: number): boolean => points[point]?.kind === 'input' || points[point]?.kind === 'key';
  return [...points.keys()].filter((point) => points[point]?.kind === 'after' && isInput(point - 1));
}

/** Orders in which a reply that takes real time is quicker than the user, or than the look that follows an input. */
export function quickSchedules({ schedule, result }: Base): ReplySchedule[] {
  const isOnItsWay = (point: number): boolean =>
    result.replies.some(({ realTime, askedAt, cameAt = LATE }) => realTime && askedAt < point && cameAt >= point);
  return [inputPoints(result), endsOfInputs(result)]
    .map((points) => ({ ...schedule, lingers: points.filter(isOnItsWay) }))
    .filter(({ lingers }) => lingers.length > 0);
}

/** Orders in which some replies are slow, the likeliest to show a fault first. The last are random, and may repeat. */
export function* slowSchedules({ schedule, result }: Base): Generator<ReplySchedule> {
  const replies = movable(result);
  const late = (list: MockReply[]): ReplySchedule => ({ ...schedule, held: list.map(({ key }) => [key, LATE]) });
  const all = result.replies.filter((reply) => replies.includes(reply));
  for (const reply of replies.slice(0, HEAD_START)) yield late([reply]);
  if (replies.length > 1) yield* [late(all.toReversed()), late(all)];
  for (const reply of replies.slice(HEAD_START)) yield late([reply]);
  const inputs = inputPoints(result);
  // To come between two inputs, a reply has to miss one.
  const stops = ({ askedAt }: MockReply): number[] => inputs.filter((point) => point > askedAt).slice(1);
  for (let index = 0; replies.some((reply) => index < stops(reply).length); index++) {
    for (const reply of replies) {
      const until = stops(reply)[index];
      if (until) yield { ...schedule, held: [[reply.key, until]] };
    }
  }
  const random = seededRandom(schedule.seed);
  for (let samples = (replies.length - 1) * replies.length * SAMPLES_PER_REPLY; samples > 0; samples--) {
    const drawn = replies.map((reply) => ({ reply, place: random() })).filter(() => random() < 0.5);
    const held = drawn
      .sort((a, b) => a.place - b.place)
      .map(({ reply }): [string, number] => {
        const choices = random() < 0.5 ? stops(reply) : [];
        return [reply.key, choices[Math.floor(random() * choices.length)] ?? LATE];
      });
    if (held.length > 1) yield { ...schedule, held };
  }
}
