import { existsSync, readFileSync } from 'node:fs';
import { clauseOf } from '../../browser/moves/candidates';
import { describeTarget } from '../../report/failure';
import type { Judgement } from '../../report/hunt-types';
import { headline, type Pair, type Racer, racingMoves } from '../../report/race';
import type { Account, Reply } from '../../scenario/unedited/test';
import type { Move } from '../../trace/types';
import { moveOf, nameOf, overtakers } from './accounts';
import type { Finding, Slip } from './blame';

const MAX_NAMED = 3;
/** An assertion on a value that an earlier line has read, which no wait around it would read again. */
const STALE_VALUE = /^expect\((\w+)(?:\.length)?\)(?:\.not)?\.to(?:HaveLength|Be|Equal|StrictEqual|Contain|BeNull)\(/;

/** What overtook a reply: a later one of its name that is not just the same, else the user's first move, else any. */
function pairOf(account: Account, reply: Reply): Pair {
  const { moves } = account.trace;
  const racer = (move: number | undefined, label: string): Racer =>
    move === undefined ? { label } : { label, move, clause: clauseOf(moves[move] as Move) };
  const others = overtakers(account, reply);
  const byReply = (wanted: (other: Reply) => boolean): number | undefined =>
    account.replies
      .filter(wanted)
      .map((other) => moveOf(account, other))
      .findLast((move) => others.includes(move ?? -1));
  const byUser = others.find((move) => moves[move]?.actor === 'user');
  const differs = ({ question, answer }: Reply): boolean => question !== reply.question || answer !== reply.answer;
  const first = byReply((other) => nameOf(other) === nameOf(reply) && differs(other)) ?? byUser ?? byReply(() => true);
  const newProps = { label: 'new props', move: others[0], clause: 'the test gave new props' };
  return {
    first: first === undefined && others.length > 0 ? newProps : racer(first, 'another move'),
    second: racer(moveOf(account, reply), reply.id),
  };
}

/** The statement as it would read with a wait, if it fits on its line. */
function withWait(statement: string): string | undefined {
  const opens = statement.split(/[([{]/).length - statement.split(/[)\]}]/).length;
  if (opens !== 0 || /\b(findBy|findAllBy|waitFor)/.test(statement)) return undefined;
  const query = /(?:\b\w+\.)?\bget((?:All)?By\w+\()/;
  const isLookUp = /^((const|let) \w+ = )?(\w+\.)?get(All)?By|\buser(Event)?\.|fireEvent\./.test(statement);
  if (isLookUp && query.test(statement))
    return statement.replace(query, (found) => `await ${found.replace(/\bget/, 'find')}`);
  return /^expect\(/.test(statement) && !STALE_VALUE.test(statement)
    ? `await waitFor(() => ${statement.replace(/;$/, '')});`
    : undefined;
}

function adviceFor(slip: Slip, replies: string, path: string, line: number | undefined): string {
  const place = line ? `line ${line}` : 'the line that fails';
  if (slip === 'acts early')
    return `before the input, wait until its control is ready, as with await waitFor(() => expect(control).toBeEnabled()).`;
  if (slip === 'looks late')
    return `hold ${replies} back until after ${place}, with a promise that the test resolves, or look before the waits above it.`;
  if (slip === 'counts on order')
    return `no wait helps ${place}. Wait for the effect of ${replies} before the steps that follow it.`;
  const statement = line && existsSync(path) ? readFileSync(path, 'utf8').split('\n')[line - 1]?.trim() : undefined;
  const mended = statement && withWait(statement);
  if (mended) return `make ${place} wait: ${mended}`;
  const [, value] = STALE_VALUE.exec(statement || '') ?? [];
  return value
    ? `put ${place} inside one waitFor with the line that reads ${value}.`
    : `make ${place} wait for what ${replies} brings, with findBy… or waitFor.`;
}

const SLIPS: Record<Slip, string> = {
  'looks early': 'looks too early',
  'acts early': 'fails, as an input came too early,',
  'looks late': 'looks too late',
  'counts on order': 'fails',
};

/** `run` is the number of the run that led to it. */
export function describeFinding(finding: Finding, path: string, run: number | undefined): Omit<Judgement, 'runs'> {
  const { slip, wrong, replies } = finding;
  const { trace, failure } = wrong.account;
  const common = { message: failure?.message, failsAt: failure?.line, trace };
  if (!slip) {
    const pairs = replies.map((reply) => pairOf(wrong.account, reply));
    const race = { run, pairs, trace, message: '', token: '', script: '', remarks: {} };
    return { verdict: 'race', headline: headline(race), marked: racingMoves(pairs), ...common };
  }
  const ids = replies
    .slice(0, MAX_NAMED)
    .map(({ id }) => id)
    .join(' and ');
  const pace = `${ids} ${replies.length > 1 ? 'are' : 'is'} ${wrong.order.held.length > 0 ? 'slow' : 'quick'}`;
  const where = `on ${describeTarget(trace)}, in ${run ? `run ${run}` : 'the replay'}`;
  const asked = trace.requests.filter(({ id }) => replies.some((reply) => reply.id === id)).map(({ move }) => move);
  return {
    verdict: 'flaky',
    headline: `Flaky ${where}: ${failure?.line ? `line ${failure.line}` : 'the test'} ${SLIPS[slip]} when ${pace}.`,
    advice: adviceFor(slip, ids, path, failure?.line),
    marked: [...new Set([...asked, ...replies.flatMap((reply) => moveOf(wrong.account, reply) ?? [])])],
    ...common,
  };
}
