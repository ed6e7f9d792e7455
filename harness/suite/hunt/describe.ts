import { existsSync, readFileSync } from 'node:fs';
import { diagnosisOf } from '../../report/diagnosis/diagnosis';
import { describeReact } from '../../report/failure';
import type { HuntOutcome } from '../../report/hunt-types';
import { moveOf } from './compare-runs';
import type { ConfirmedFinding, FlakeKind } from './finding';
import { describeOrder } from './order';

const MAX_NAMED = 3;
/** An assertion on a value that an earlier line has read, which no wait around it would read again. */
const STALE_VALUE = /^expect\((\w+)(?:\.length)?\)(?:\.not)?\.to(?:HaveLength|Be|Equal|StrictEqual|Contain|BeNull)\(/;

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
  if (flake === 'misses effects')
    return `the wait above ${place} has to wait for what the effect does, such as the value that it puts in a field.`;
  if (flake === 'acts early')
    return `before the input, wait until its control is ready, as with await waitFor(() => expect(control).toBeEnabled()).`;
  if (flake === 'looks late')
    return `hold ${replies} back until after ${place}, with a promise that the test resolves, or look before the waits above it. Do not keep an element across a wait.`;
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
  'misses effects': 'fails',
};

/** `run` is the number of the run that led to it. */
export function describeFinding(
  finding: ConfirmedFinding,
  path: string,
  run: number | undefined,
): Omit<HuntOutcome, 'runs'> {
  const { verdict, flake, wrong, right, replies, witness } = finding;
  const { trace, readable, failure } = wrong.result;
  const where = `on ${describeReact(trace)}, in ${run ? `run ${run}` : 'the replay'}`;
  // A test that goes further is expected to fail while its reply is held, and that failure says nothing.
  const failed = right && { message: failure?.message, failsAt: failure?.line };
  if (!flake) {
    const { words, marked } = describeOrder(finding);
    const headline = `${verdict === 'race' ? 'Race found' : 'Suspect'} ${where}: ${words}.`;
    const traces = { trace: readable ?? trace, passing: right?.result.readable };
    return { verdict, headline, diagnosis: diagnosisOf(witness), marked, ...failed, ...traces };
  }
  const ids = replies
    .slice(0, MAX_NAMED)
    .map(({ id }) => id)
    .join(' and ');
  const when =
    flake === 'misses effects'
      ? 'a wait ends between a commit and its effects'
      : `${ids} ${replies.length > 1 ? 'are' : 'is'} ${wrong.schedule.held.length > 0 ? 'slow' : 'quick'}`;
  const asked = trace.requests.filter(({ id }) => replies.some((reply) => reply.id === id)).map(({ move }) => move);
  const hurried = (wrong.schedule.hurries ?? []).flatMap((point) => wrong.result.points[point]?.matchedIn ?? []);
  return {
    verdict,
    headline: `Flaky ${where}: ${failure?.line ? `line ${failure.line}` : 'the test'} ${FLAKE_WORDS[flake]} when ${when}.`,
    advice: adviceFor(flake, ids, path, failure?.line),
    marked: [...new Set([...asked, ...hurried, ...replies.flatMap((reply) => moveOf(wrong.result, reply) ?? [])])],
    ...failed,
    trace,
  };
}
