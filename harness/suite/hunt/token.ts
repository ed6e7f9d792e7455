import { createHash } from 'node:crypto';
import { LATE, type Order, PACES } from '../../scenario/unedited/test';
import { MAX_TOKEN_LENGTH } from '../../search/token';
import { clip } from '../../trace/excerpts';
import { InterleaveError } from '../../trace/interleave-error';

/**
 * Version 1: `h1.<test>-<seed>-<pace>.<item>.<item>….<check>`, with numbers in base 36. An item is `r<key>` for a reply
 * that comes as late as can be, `r<key>-<gap>` for one that comes at a gap, `p<gap>` for a pause, or `l<gap>` for lingering.
 */
const VERSION = 'h1';
const SHAPE =
  /^(h1\.[0-9a-f]{8}-[0-9a-z]{1,7}-[0-4](?:\.(?:r[0-9a-f]{5}(?:-[0-9a-z]{1,4})?|[pl][0-9a-z]{1,4}))*)\.([0-9a-f]{2})$/;

export interface HuntToken {
  /** See `testId`. */
  test: string;
  order: Order;
}

const digest = (text: string, length: number): string =>
  createHash('sha256').update(text).digest('hex').slice(0, length);

/** `file` is the path from the working directory, and `key` tells the test from the others of its file. */
export const testId = (file: string, key: string): string => digest(`${file}\n${key}`, 8);

export function formatHuntToken({ test, order: { seed, pace, held, pauses, lingers } }: HuntToken): string {
  const body = [
    VERSION,
    [test, seed.toString(36), PACES.indexOf(pace)].join('-'),
    ...held.map(([key, until]) => `r${key}${until === LATE ? '' : `-${until.toString(36)}`}`),
    ...pauses.map((gap) => `p${gap.toString(36)}`),
    ...lingers.map((gap) => `l${gap.toString(36)}`),
  ].join('.');
  return `${body}.${digest(body, 2)}`;
}

export function parseHuntToken(given: string): HuntToken {
  const refuse = (why: string): never => {
    throw new InterleaveError(`Cannot replay the token ${JSON.stringify(clip(given, 60))}: ${why}`);
  };
  if (given.length > MAX_TOKEN_LENGTH) refuse(`it is longer than ${MAX_TOKEN_LENGTH} characters, which is the limit.`);
  const text = given.replace(/[\s'"`]/g, '');
  if (/^v\d+\./.test(text)) refuse('it comes from explore. Give it to that test in INTERLEAVE_REPLAY.');
  const version = /^h\d+(?=\.)/.exec(text)?.[0] ?? VERSION;
  if (version !== VERSION)
    refuse(`its format is ${version}, and this release reads ${VERSION}. Upgrade react-interleave.`);
  const [, body = '', check] = SHAPE.exec(text) ?? [];
  if (check !== digest(body, 2))
    refuse('it is cut short or mistyped. Copy it again from the report, from "h1." to its end.');
  const [, head = '', ...items] = body.split('.');
  const [test = '', seed = '', pace] = head.split('-');
  const number = (digits: string): number => Number.parseInt(digits, 36);
  const ofKind = (letter: string): string[] => items.filter((item) => item[0] === letter).map((item) => item.slice(1));
  const held = ofKind('r').map((item): [string, number] => [item.slice(0, 5), item[5] ? number(item.slice(6)) : LATE]);
  const gaps = { pauses: ofKind('p').map(number), lingers: ofKind('l').map(number) };
  return { test, order: { seed: number(seed), pace: PACES[Number(pace)] ?? 'quick', held, ...gaps } };
}
