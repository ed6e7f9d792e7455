import { createHash } from 'node:crypto';
import { clip } from '../trace/excerpts';
import { InterleaveError } from '../trace/interleave-error';
import { VARIATIONS, type Variation } from './chooser';
import { type Choice, keysOf } from './schedule';

/**
 * Version 1: `v1.<vary>-<maxPauseMs>-<seed>.<turn>.<turn>….<check>`, with numbers in base 36. A turn
 * is a choice that is not the patient user's: `<patient choices before it>-<index>-<fingerprint>`.
 * The fingerprint covers the keys of all options since the turn before, so those keys are part of the format.
 */
const VERSION = 'v1';
export const MAX_TOKEN_LENGTH = 20_000;

const SHAPE =
  /^(v1\.[0-9a-z]-[0-9a-z]{1,11}-_?[0-9a-z]{1,11}(?:\.[0-9a-z]{1,6}-[0-9a-z]{1,6}-[0-9a-z]{3})*)\.([0-9a-z]{2})$/;

export interface Turn {
  after: number;
  taken: number;
  fingerprint: string;
}

export interface Settings {
  vary: readonly Variation[];
  maxPauseMs: number;
  seed: number;
}

export interface Token extends Settings {
  turns: Turn[];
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

export function formatToken({ vary, maxPauseMs, seed, turns }: Token): string {
  const mask = VARIATIONS.reduce((bits, kind, bit) => (vary.includes(kind) ? bits | (1 << bit) : bits), 0);
  const number = (value: number): string => value.toString(36).replace('-', '_');
  const parts = turns.map(({ after, taken, fingerprint }) => `${number(after)}-${number(taken)}-${fingerprint}`);
  const body = [VERSION, [mask, maxPauseMs, seed].map(number).join('-'), ...parts].join('.');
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
  if (version && version !== VERSION)
    refuse(`its format is ${version}, and this release reads ${VERSION}. Upgrade react-interleave.`);
  const [, body = '', check] = SHAPE.exec(text) ?? [];
  if (check !== digest(body, 2))
    refuse('it is cut short or mistyped. Copy it again from the report, from "v1." to its end.');
  const number = (digits = ''): number => Number.parseInt(digits.replace('_', '-'), 36);
  const [settings = [], ...turns] = body
    .split('.')
    .slice(1)
    .map((part) => part.split('-'));
  return {
    vary: VARIATIONS.filter((_, bit) => number(settings[0]) & (1 << bit)),
    maxPauseMs: number(settings[1]),
    seed: number(settings[2]),
    turns: turns.map(([after, taken, fingerprint = '']) => ({
      after: number(after),
      taken: number(taken),
      fingerprint,
    })),
  };
}
