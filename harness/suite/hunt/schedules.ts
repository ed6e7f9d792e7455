import { LATE, type MockReply, type ReplySchedule, type TestRunResult } from '../../scenario/existing-test/types';
import { seededRandom } from '../../trace/random';
import { askedIn, askedInTest, kindOfRequest, rerenders } from './compare-runs';
import type { Base } from './run-cache';

/** This many schedules that hold one reply are tried before those that hold every reply. */
const HEAD_START = 3;
const SAMPLES_PER_REPLY = 10;

/** The schedule in which these replies come as late as they can, in this order. */
export function holding(schedule: ReplySchedule, replies: MockReply[]): ReplySchedule {
  return { ...schedule, held: replies.map(({ key }) => [key, LATE]) };
}

/** The await points before an input or a key. The timer after the last key of a call is not one of them. */
function inputPoints({ points }: TestRunResult): number[] {
  return [...points.keys()].filter(
    (point) => points[point]?.kind === 'input' || (points[point]?.kind === 'key' && points[point].events.length > 0),
  );
}

/** The replies whose lateness could change anything. First come those that a later request of the same kind could outdate. */
function movable(result: TestRunResult): MockReply[] {
  const { points } = result;
  const asked = askedInTest(result);
  // An input that sent no event may have met a control that the reply turned off.
  const meetsInput = ({ askedAt }: MockReply): boolean =>
    points.slice(askedAt + 1).some(({ kind, events }) => kind === 'input' || events.length > 0);
  const lastRerender = rerenders(result).at(-1) ?? -1;
  const meetsProps = (reply: MockReply): boolean => points.length > 1 && askedIn(result, reply) < lastRerender;
  const meetsOthers = points.length > 1 && result.replies.length > 1;
  const successors = (reply: MockReply): number =>
    asked.slice(asked.indexOf(reply) + 1).filter((it) => kindOfRequest(it) === kindOfRequest(reply)).length;
  const rank = (reply: MockReply): number => (successors(reply) === 1 ? 0 : meetsInput(reply) ? 1 : 2);
  return asked
    .filter(
      (reply) =>
        meetsInput(reply) || meetsProps(reply) || meetsOthers || (reply.realTime && reply.cameAt !== undefined),
    )
    .sort((a, b) => rank(a) - rank(b));
}

/** The schedule in which the user waits for every timer, such as a debounce, if any was running. */
export function patientSchedule({ schedule, result }: Base): ReplySchedule | undefined {
  const points = inputPoints(result);
  const waits = result.replies.length > 0 && points.some((point) => result.points[point]?.timerWaits);
  return waits ? { ...schedule, pauses: points } : undefined;
}

/** The await points at the end of a call of user-event, which takes real time too. The end of an `act` is left out. */
function endsOfInputs({ points }: TestRunResult): number[] {
  const isInput = (point: number): boolean => points[point]?.kind === 'input' || points[point]?.kind === 'key';
  return [...points.keys()].filter((point) => points[point]?.kind === 'after' && isInput(point - 1));
}

/**
 * Schedules in which a reply that takes real time comes before the next input, before the assertion that follows an
 * input, or just after a wait has matched. Each wait has a schedule of its own, since a reply can come only once.
 */
export function quickSchedules({ schedule, result }: Base): ReplySchedule[] {
  const isOnItsWay = (point: number): boolean =>
    result.replies.some(({ realTime, askedAt, cameAt = LATE }) => realTime && askedAt < point && cameAt >= point);
  const outlivesWait = (point: number): boolean => result.points[point]?.kind === 'wait' && isOnItsWay(point + 1);
  const waits = [...result.points.keys()].filter(outlivesWait).toReversed();
  return [
    inputPoints(result).filter(isOnItsWay),
    endsOfInputs(result).filter(isOnItsWay),
    ...waits.map((point) => [point]),
  ]
    .filter((lingers) => lingers.length > 0)
    .map((lingers) => ({ ...schedule, lingers }));
}

/** The schedule in which the test goes on from each wait before React has run the effects of the commit that it matched. */
export function hurriedSchedule({ schedule, result: { points } }: Base): ReplySchedule | undefined {
  const hurries = [...points.keys()].filter((point) => points[point]?.matchedIn !== undefined);
  return hurries.length > 0 ? { ...schedule, hurries } : undefined;
}

/** Schedules in which some replies are slow, the likeliest to show a fault first. The last ones are random, and may repeat. */
export function* slowSchedules({ schedule, result }: Base): Generator<ReplySchedule> {
  const replies = movable(result);
  const all = result.replies.filter((reply) => replies.includes(reply));
  for (const reply of replies.slice(0, HEAD_START)) yield holding(schedule, [reply]);
  if (replies.length > 1) yield* [holding(schedule, all.toReversed()), holding(schedule, all)];
  for (const reply of replies.slice(HEAD_START)) yield holding(schedule, [reply]);
  const inputs = inputPoints(result);
  // A reply that is released at the first input after its request is not late, so that await point is left out.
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
