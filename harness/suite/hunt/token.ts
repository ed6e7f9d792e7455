import { createHash } from 'node:crypto';
import { LATE, LATENCIES, type ReplySchedule } from '../../scenario/existing-test/types';
import { readToken } from '../../search/token';
import { LATEST_VERSION } from '../../search/versions';

/**
 * `h<number>.<test>-<seed>-<latency>.<item>.<item>….<check>`, with numbers in base 36. The number is one less than the
 * version in `search/versions.ts`, since hunts came with version 2. The items are:
 *
 * - `r<key>` for a reply that comes as late as can be, and `r<key>-<point>` for one that comes at an await point;
 * - `p<point>` for a pause, and `l<point>` for lingering;
 * - from h2, `e<point>` for a wait that ends before React's effects, `d<seconds>` for the date at which the run starts,
 *   and `s` or `s<step>` for a run that goes one step further.
 */
const SHAPE =
  /^(h[1-9]\d*\.[0-9a-f]{8}(?:[0-9a-f]{4})?-[0-9a-z]{1,7}-[0-4](?:\.(?:r[0-9a-f]{5}(?:-[0-9a-z]{1,4})?|[ple][0-9a-z]{1,4}|d[0-9a-z]{1,7}|s[0-9a-z]{0,7}))*)\.([0-9a-f]{2})$/;

export interface HuntToken {
  /** See `testId`. */
  test: string;
  schedule: ReplySchedule;
}

const digest = (text: string, length: number): string =>
  createHash('sha256').update(text).digest('hex').slice(0, length);

/** `file` is the path from the working directory, and `key` tells the test from the others of its file. */
export const testId = (file: string, key: string): string => digest(`${file}\n${key}`, 8);

export function formatHuntToken({
  test,
  schedule: { seed, latency, held, pauses, lingers, hurries = [], further, startMs, version = LATEST_VERSION },
}: HuntToken): string {
  const body = [
    `h${version - 1}`,
    [test, seed.toString(36), LATENCIES.indexOf(latency)].join('-'),
    ...held.map(([key, until]) => `r${key}${until === LATE ? '' : `-${until.toString(36)}`}`),
    ...pauses.map((point) => `p${point.toString(36)}`),
    ...lingers.map((point) => `l${point.toString(36)}`),
    ...hurries.map((point) => `e${point.toString(36)}`),
    ...(further ? [`s${further.step ?? ''}`] : []),
    ...(startMs === undefined ? [] : [`d${Math.floor(startMs / 1000).toString(36)}`]),
  ].join('.');
  return `${body}.${digest(body, 2)}`;
}

export function parseHuntToken(given: string): HuntToken {
  const format = {
    letter: 'h',
    latest: LATEST_VERSION - 1,
    shape: SHAPE,
    checksumOf: (body: string) => digest(body, 2),
  };
  const [number, [[test = '', seed = '', speed] = [], ...items]] = readToken(given, format);
  const parse = (digits: string): number => Number.parseInt(digits, 36);
  const ofKind = (letter: string): [string, string | undefined][] =>
    items.flatMap(([head = '', point]) => (head[0] === letter ? [[head.slice(1), point]] : []));
  const pointsOf = (letter: string): number[] => ofKind(letter).map(([point]) => parse(point));
  const held = ofKind('r').map(([key, point]): [string, number] => [key, point ? parse(point) : LATE]);
  const latency = LATENCIES[Number(speed)] ?? 'quick';
  const [[seconds], [step], hurries] = [pointsOf('d'), ofKind('s'), pointsOf('e')];
  const schedule: ReplySchedule = {
    ...{ version: number + 1, seed: parse(seed), latency, held, pauses: pointsOf('p'), lingers: pointsOf('l') },
    ...(hurries.length > 0 && { hurries }),
    ...(step && { further: { step: step[0] || undefined } }),
    ...(seconds !== undefined && { startMs: seconds * 1000 }),
  };
  return { test, schedule };
}
