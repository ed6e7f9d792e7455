// Says in words which order made a run go wrong. It names only the replies and inputs whose order plays a part.
import type { MockReply, TestRunResult } from '../../scenario/existing-test/types';
import { askedIn, heldIn, moveOf, overtakers } from './compare-runs';
import type { ConfirmedFinding } from './finding';

const MAX_NAMED = 3;

interface Order {
  words: string;
  /** Indexes into the trace's moves. */
  marked: number[];
}

/**
 * The move that did harm by coming before `reply`. The witness knows it. Without one it is the user's input, if there was
 * any: when a click on Save comes before the reply that fills the form, the reply to Save is early too, but that is no cause.
 */
function overtakerOf({ wrong: { result }, witness }: ConfirmedFinding, reply: MockReply): number | undefined {
  const { moves, requests, commits } = result.trace;
  const others = overtakers(result, reply);
  const inputs = others.filter((move) => moves[move]?.actor === 'user');
  const ofWitness = others.filter((move) => witness?.moves.includes(move));
  const firstWith = (entries: { move: number }[]): number | undefined =>
    inputs.find((input) => entries.some(({ move }) => move === input));
  if (witness?.kind === 'double submit') return ofWitness.find((move) => inputs.includes(move)) ?? inputs[0];
  return ofWitness.at(-1) ?? firstWith(requests) ?? firstWith(commits) ?? inputs[0] ?? others.at(-1);
}

function clauseAt({ trace, clauses }: TestRunResult, move: number): string {
  const { actor } = trace.moves[move] ?? {};
  return actor === 'user' || actor === 'network' ? (clauses[move] as string) : 'the test gave new props';
}

function orderOf(finding: ConfirmedFinding, reply: MockReply): Order {
  const { result } = finding.wrong;
  const [first, second] = [overtakerOf(finding, reply), moveOf(result, reply)];
  const marked = [first ?? [], second ?? []].flat();
  if (first === undefined) return { words: `${reply.id} was answered late`, marked };
  const afterReply = result.replies.some(({ move, answer }) => move === first && answer !== 'fails');
  const ending = second === undefined || (afterReply && reply.answer !== 'fails') ? reply.id : result.clauses[second];
  return { words: `${clauseAt(result, first)} before ${ending}`, marked };
}

/** The step that was added to the test, unless the order names it already. */
function addedStep({ wrong: { result }, witness }: ConfirmedFinding, order: Order): Order {
  const { taken, trace, replies } = result;
  if (!taken) return { ...order, words: `with a user who does not wait, ${order.words}` };
  const asked = replies.filter(({ id }) => witness?.requests.includes(id)).map((reply) => askedIn(result, reply));
  const end = Math.max(taken.move, ...asked);
  const move = trace.moves.findLastIndex(
    ({ actor }, index) => index <= end && (actor === 'user' || actor === 'script'),
  );
  if (order.marked.includes(move)) return { ...order, words: `after the test's own steps, ${order.words}` };
  const step = taken.kind === 'other id' ? 'the root got another id' : clauseAt(result, move);
  return { words: `after the test's own steps ${step}, and ${order.words}`, marked: [move, ...order.marked] };
}

export function describeOrder(finding: ConfirmedFinding): Order {
  const { wrong, replies, witness } = finding;
  const held = heldIn(wrong.result, wrong.schedule);
  // A reply that only waited behind a held one is overtaken too, and is no cause.
  const choices = [
    replies.filter(({ id }) => witness?.requests.includes(id)),
    replies.filter(({ id }) => held.some((it) => it.id === id)),
    replies,
  ];
  const late = choices.find(({ length }) => length > 0) ?? [];
  const orders = late.slice(0, witness ? 1 : MAX_NAMED).map((reply) => orderOf(finding, reply));
  const more = !witness && late.length > MAX_NAMED ? `, with ${late.length - MAX_NAMED} more out of order` : '';
  const words = `${orders.map((order) => order.words).join(', and ')}${more}`;
  const order = { words, marked: [...new Set(orders.flatMap(({ marked }) => marked))] };
  return wrong.schedule.further ? addedStep(finding, order) : order;
}
