import { createHash } from 'node:crypto';
import { clip } from '../trace/excerpts';
import { InterleaveError } from '../trace/interleave-error';
import { type Option, VARIATIONS, type Variation } from './chooser';
import { type Choice, keysOf } from './schedule';
import { LATEST_VERSION, versionOf } from './versions';

/**
 * `v<version>.<flags>-<maxPauseMs>-<seed>.<turn>.<turn>….<check>`, with numbers in base 36. A turn
 * is a choice that is not the patient user's: `<patient choices before it>-<index>-<fingerprint>`.
 * The fingerprint covers the keys of all options since the turn before, so those keys are part of the format.
 *
 * The flags are those of `vary` and, from version 2, the two below. Options that came after the token's version do not
 * count: see `versions.ts`.
 */
const SLOW_TIMERS = 1 << 8;
const WARM = 1 << 9;
const MAX_TOKEN_LENGTH = 20_000;
const WRONG_KIND: Record<string, string> = {
  v: 'it comes from explore. Give it to that test in INTERLEAVE_REPLAY.',
  h: 'it comes from a hunt. Give it to interleave hunt --replay.',
  r: 'it comes from roam. Give it to that test in INTERLEAVE_REPLAY, or to interleave roam --replay.',
};

const SHAPE =
  /^(v[1-9]\d*\.[0-9a-z]{1,2}-[0-9a-z]{1,11}-_?[0-9a-z]{1,11}(?:\.[0-9a-z]{1,6}-[0-9a-z]{1,6}-[0-9a-z]{3})*)\.([0-9a-z]{2})$/;

export interface Turn {
  after: number;
  taken: number;
  fingerprint: string;
}

export interface TokenSettings {
  vary: readonly Variation[];
  maxPauseMs: number;
  seed: number;
  slowTimers?: boolean;
}

export interface Token extends TokenSettings {
  turns: Turn[];
  /** Default: 1. */
  version?: number;
  /** The schedule was found with caches that an earlier run had filled. */
  warm?: boolean;
}

function digest(text: string, length: number): string {
  return createHash('sha256').update(text).digest().readUInt32BE().toString(36).padStart(length, '0').slice(-length);
}

export function fingerprintOf(choices: Pick<Choice, 'options'>[]): string {
  return digest(choices.map(({ options }) => keysOf(options)).join('\n'), 3);
}

function turnsOf(choices: Choice[]): Turn[] {
  let start = 0;
  return choices.flatMap(({ taken }, index) => {
    if (taken === 0) return [];
    const since = choices.slice(start, index + 1);
    start = index + 1;
    return [{ after: since.length - 1, taken, fingerprint: fingerprintOf(since) }];
  });
}

/** The token of a run, in the oldest version that can express it. `needed` is that of the run's `RunVersion`. */
export function tokenOf(settings: Omit<Token, 'turns'>, choices: Choice[], needed: number): string {
  const ofOptions = choices.map(({ options, taken }) => versionOf(options[taken]?.since));
  const version = ofOptions.reduce((a, b) => Math.max(a, b), Math.max(needed, settings.warm ? 2 : 1));
  const known = choices.flatMap(({ options, taken }) => {
    const offered = options.filter(({ since }) => versionOf(since) <= version);
    return offered.length > 1 ? [{ options: offered, taken: offered.indexOf(options[taken] as Option) }] : [];
  });
  return formatToken({ ...settings, version, turns: turnsOf(known) });
}

export function formatToken({ vary, maxPauseMs, seed, turns, version = 1, slowTimers, warm }: Token): string {
  const flags = version > 1 ? (slowTimers ? SLOW_TIMERS : 0) | (warm ? WARM : 0) : 0;
  const mask = VARIATIONS.reduce((bits, kind, bit) => (vary.includes(kind) ? bits | (1 << bit) : bits), flags);
  const number = (value: number): string => value.toString(36).replace('-', '_');
  const parts = turns.map(({ after, taken, fingerprint }) => `${number(after)}-${number(taken)}-${fingerprint}`);
  const body = [`v${version}`, [mask, maxPauseMs, seed].map(number).join('-'), ...parts].join('.');
  return `${body}.${digest(body, 2)}`;
}

/** How one kind of token is written. */
export interface TokenFormat {
  /** The token starts with this letter and the number of its version. */
  letter: string;
  latest: number;
  /** Matches a whole token. Its groups are the body and the checksum. */
  shape: RegExp;
  checksumOf(body: string): string;
}

/** Checks a token as it was pasted, perhaps from a wrapped line or with its quotes. Returns its parts, split at each `-`. */
export function readToken(
  given: string,
  { letter, latest, shape, checksumOf }: TokenFormat,
): [version: number, parts: string[][]] {
  const refuse = (why: string): never => {
    throw new InterleaveError(`Cannot replay the token ${JSON.stringify(clip(given, 60))}: ${why}`);
  };
  if (given.length > MAX_TOKEN_LENGTH) refuse(`it is longer than ${MAX_TOKEN_LENGTH} characters, which is the limit.`);
  const text = given.replace(/[\s'"`]/g, '');
  const [, kind = letter, version = '1'] = /^([vhr])(\d+)\./.exec(text) ?? [];
  if (kind !== letter) refuse(WRONG_KIND[kind] as string);
  if (Number(version) > latest)
    refuse(`its format is ${kind}${version}, and this release reads up to ${kind}${latest}. Upgrade react-interleave.`);
  const [, body = '', checksum] = shape.exec(text) ?? [];
  if (checksum !== checksumOf(body))
    refuse(`it is cut short or mistyped. Copy it again from the report, from "${kind}${version}." to its end.`);
  return [
    Number(version),
    body
      .split('.')
      .slice(1)
      .map((part) => part.split('-')),
  ];
}

export function parseToken(given: string): Token {
  const format = { letter: 'v', latest: LATEST_VERSION, shape: SHAPE, checksumOf: (body: string) => digest(body, 2) };
  const [version, [settings = [], ...turns]] = readToken(given, format);
  const number = (digits = ''): number => Number.parseInt(digits.replace('_', '-'), 36);
  const has = (flag: number): boolean => (number(settings[0]) & flag) !== 0;
  return {
    ...(version > 1 && { version, slowTimers: has(SLOW_TIMERS), warm: has(WARM) }),
    vary: VARIATIONS.filter((_, bit) => has(1 << bit)),
    maxPauseMs: number(settings[1]),
    seed: number(settings[2]),
    turns: turns.map(([after, taken, fingerprint = '']) => ({
      after: number(after),
      taken: number(taken),
      fingerprint,
    })),
  };
}
