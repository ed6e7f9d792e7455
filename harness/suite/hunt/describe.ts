import { existsSync, readFileSync } from 'node:fs';
import { describeReact } from '../../report/failure';
import type { HuntOutcome } from '../../report/hunt-types';
import { headline, type RacingMove, type RacingPair, racingMoves } from '../../report/race';
import type { MockReply, TestRunResult } from '../../scenario/existing-test/types';
import { moveOf, overtakers, serviceOf } from './compare-runs';
import type { FlakeKind, HuntFinding } from './triage';

const MAX_NAMED = 3;
/** An assertion on a value that an earlier line has read, which no wait around it would read again. */
const STALE_VALUE = /^expect\((\w+)(?:\.length)?\)(?:\.not)?\.to(?:HaveLength|Be|Equal|StrictEqual|Contain|BeNull)\(/;

/** What overtook a reply: a different request to the same mock, or else the user's first input, or else any other reply. */
function pairOf(result: TestRunResult, reply: MockReply): RacingPair {
  const { moves } = result.trace;
  const racer = (move: number | undefined, label: string): RacingMove => ({
    label,
    move,
    clause: result.clauses[move ?? -1],
  });
  const others = overtakers(result, reply);
  const byReply = (wanted: (other: MockReply) => boolean): number | undefined =>
    result.replies
      .filter(wanted)
      .map((other) => moveOf(result, other))
      .findLast((move) => others.includes(move ?? -1));
  const byUser = others.find((move) => moves[move]?.actor === 'user');
  const differs = ({ sent, answer }: MockReply): boolean => sent !== reply.sent || answer !== reply.answer;
  const first =
    byReply((other) => serviceOf(other) === serviceOf(reply) && differs(other)) ?? byUser ?? byReply(() => true);
  const newProps = { label: 'new props', move: others[0], clause: 'the test gave new props' };
  return {
    first: first === undefined && others.length > 0 ? newProps : racer(first, 'another move'),
    second: racer(moveOf(result, reply), reply.id),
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

function adviceFor(flake: FlakeKind, replies: string, path: string, line: number | undefined): string {
  const place = line ? `line ${line}` : 'the line that fails';
  if (flake === 'acts early')
    return `before the input, wait until its control is ready, as with await waitFor(() => expect(control).toBeEnabled()).`;
  if (flake === 'looks late')
    return `hold ${replies} back until after ${place}, with a promise that the test resolves, or look before the waits above it.`;
  if (flake === 'counts on order')
    return `no wait helps ${place}. Wait for the effect of ${replies} before the steps that follow it.`;
  const statement = line && existsSync(path) ? readFileSync(path, 'utf8').split('\n')[line - 1]?.trim() : undefined;
  const mended = statement && withWait(statement);
  if (mended) return `make ${place} wait: ${mended}`;
  const [, value] = STALE_VALUE.exec(statement || '') ?? [];
  return value
    ? `put ${place} inside one waitFor with the line that reads ${value}.`
    : `make ${place} wait for what ${replies} brings, with findBy… or waitFor.`;
}

const FLAKE_WORDS: Record<FlakeKind, string> = {
  'looks early': 'looks too early',
  'acts early': 'fails, as an input came too early,',
  'looks late': 'looks too late',
  'counts on order': 'fails',
};

/** `run` is the number of the run that led to it. */
export function describeFinding(
  finding: HuntFinding,
  path: string,
  run: number | undefined,
): Omit<HuntOutcome, 'runs'> {
  const { flake, wrong, replies } = finding;
  const { trace, failure } = wrong.result;
  const common = { message: failure?.message, failsAt: failure?.line, trace };
  if (!flake) {
    const pairs = replies.map((reply) => pairOf(wrong.result, reply));
    const race = { run, pairs, trace, message: '', token: '', script: '', remarks: {} };
    return { verdict: 'race', headline: headline(race), marked: racingMoves(pairs), ...common };
  }
  const ids = replies
    .slice(0, MAX_NAMED)
    .map(({ id }) => id)
    .join(' and ');
  const latency = `${ids} ${replies.length > 1 ? 'are' : 'is'} ${wrong.schedule.held.length > 0 ? 'slow' : 'quick'}`;
  const where = `on ${describeReact(trace)}, in ${run ? `run ${run}` : 'the replay'}`;
  const asked = trace.requests.filter(({ id }) => replies.some((reply) => reply.id === id)).map(({ move }) => move);
  return {
    verdict: 'flaky',
    headline: `Flaky ${where}: ${failure?.line ? `line ${failure.line}` : 'the test'} ${FLAKE_WORDS[flake]} when ${latency}.`,
    advice: adviceFor(flake, ids, path, failure?.line),
    marked: [...new Set([...asked, ...replies.flatMap((reply) => moveOf(wrong.result, reply) ?? [])])],
    ...common,
  };
}
