import { createHash } from 'node:crypto';
import { clip } from '../trace/excerpts';
import { InterleaveError } from '../trace/interleave-error';
import { type Option, VARIATIONS, type Variation } from './chooser';
import { type Choice, keysOf } from './schedule';

/**
 * `v<version>.<flags>-<maxPauseMs>-<seed>.<turn>.<turn>….<check>`, with numbers in base 36. A turn
 * is a choice that is not the patient user's: `<patient choices before it>-<index>-<fingerprint>`.
 * The fingerprint covers the keys of all options since the turn before, so those keys are part of the format.
 *
 * In version 1 the flags are those of `vary`, and the options that are `newer` do not count. A schedule
 * that takes none of them is still written so. Version 2 counts all options, and has the flags below too.
 */
const VERSIONS = ['v1', 'v2'];
const SLOW_TIMERS = 1 << 8;
const WARM = 1 << 9;
export const MAX_TOKEN_LENGTH = 20_000;

const SHAPE =
  /^((?:v1\.[0-9a-z]|v2\.[0-9a-z]{1,2})-[0-9a-z]{1,11}-_?[0-9a-z]{1,11}(?:\.[0-9a-z]{1,6}-[0-9a-z]{1,6}-[0-9a-z]{3})*)\.([0-9a-z]{2})$/;

export interface Turn {
  after: number;
  taken: number;
  fingerprint: string;
}

export interface Settings {
  vary: readonly Variation[];
  maxPauseMs: number;
  seed: number;
  slowTimers?: boolean;
}

export interface Token extends Settings {
  turns: Turn[];
  /** Default: 1. */
  version?: 2;
  /** The schedule was found with caches that an earlier run had filled. */
  warm?: boolean;
}

function digest(text: string, length: number): string {
  return createHash('sha256').update(text).digest().readUInt32BE().toString(36).padStart(length, '0').slice(-length);
}

export function fingerprintOf(choices: Pick<Choice, 'options'>[]): string {
  return digest(choices.map(({ options }) => keysOf(options)).join('\n'), 3);
}

export function turnsOf(choices: Choice[]): Turn[] {
  let start = 0;
  return choices.flatMap(({ taken }, index) => {
    if (taken === 0) return [];
    const since = choices.slice(start, index + 1);
    start = index + 1;
    return [{ after: since.length - 1, taken, fingerprint: fingerprintOf(since) }];
  });
}

/** The choices as version 1 sees them, if it can. */
export function inVersion1(choices: Choice[]): Choice[] | undefined {
  if (choices.some(({ options, taken }) => options[taken]?.newer)) return undefined;
  return choices.flatMap(({ options, taken }) => {
    const older = options.filter(({ newer }) => !newer);
    return older.length > 1 ? [{ options: older, taken: older.indexOf(options[taken] as Option) }] : [];
  });
}

export function formatToken({ vary, maxPauseMs, seed, turns, version, slowTimers, warm }: Token): string {
  const flags = version ? (slowTimers ? SLOW_TIMERS : 0) | (warm ? WARM : 0) : 0;
  const mask = VARIATIONS.reduce((bits, kind, bit) => (vary.includes(kind) ? bits | (1 << bit) : bits), flags);
  const number = (value: number): string => value.toString(36).replace('-', '_');
  const parts = turns.map(({ after, taken, fingerprint }) => `${number(after)}-${number(taken)}-${fingerprint}`);
  const body = [`v${version ?? 1}`, [mask, maxPauseMs, seed].map(number).join('-'), ...parts].join('.');
  return `${body}.${digest(body, 2)}`;
}

export function parseToken(given: string): Token {
  const refuse = (why: string): never => {
    const shown = JSON.stringify(clip(given, 60));
    throw new InterleaveError(`Cannot replay the token ${shown}: ${why}`);
  };
  if (given.length > MAX_TOKEN_LENGTH) refuse(`it is longer than ${MAX_TOKEN_LENGTH} characters, which is the limit.`);
  // As it is pasted: from a wrapped line, or with its quotes.
  const text = given.replace(/[\s'"`]/g, '');
  const version = /^v\d+(?=\.)/.exec(text)?.[0];
  if (version && !VERSIONS.includes(version))
    refuse(`its format is ${version}, and this release reads ${VERSIONS.join(' and ')}. Upgrade react-interleave.`);
  const [, body = '', check] = SHAPE.exec(text) ?? [];
  if (check !== digest(body, 2))
    refuse(`it is cut short or mistyped. Copy it again from the report, from "${version ?? 'v1'}." to its end.`);
  const number = (digits = ''): number => Number.parseInt(digits.replace('_', '-'), 36);
  const [settings = [], ...turns] = body
    .split('.')
    .slice(1)
    .map((part) => part.split('-'));
  const has = (flag: number): boolean => (number(settings[0]) & flag) !== 0;
  return {
    ...(version === 'v2' && { version: 2, slowTimers: has(SLOW_TIMERS), warm: has(WARM) }),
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
