import { readToken, type TokenFormat } from '../../search/token';
import { shortHash } from '../../trace/short-hash';
import { GESTURES, type Gesture, type HastyPlan, type Input } from './plan';

/**
 * `r1.<seed>-<run version>-<flags>-<slow request>-….<input>.<input>….<check>`, with numbers in base 36. An input is
 * `<gesture>-<id>-<likeness>`. The ids are those of `browser/controls`, so how they are made is part of the format.
 */
const FORMAT: TokenFormat = {
  letter: 'r',
  latest: 1,
  shape: /^(r1\._?[0-9a-z]{1,11}(?:-[0-9a-z]{1,4}){2,}(?:\.[0-4]-[0-9a-z]{1,7}-[0-9a-z]{1,3})*)\.([0-9a-z]{2})$/,
  checksumOf: (body) => shortHash(body).padStart(2, '0').slice(-2),
};
const HAS_SECOND = 1;
const IS_REORDERED = 2;

export interface RoamToken {
  plan: HastyPlan;
  seed: number;
  /** See `search/versions.ts`. */
  version: number;
}

export function formatRoamToken({ plan: { inputs, haste }, seed, version }: RoamToken): string {
  const flags = (haste.second ? HAS_SECOND : 0) | (haste.isReordered ? IS_REORDERED : 0);
  const numbers = [seed, version, flags, ...haste.slow].map((value) => value.toString(36).replace('-', '_'));
  const all = haste.second ? [...inputs, haste.second] : inputs;
  const parts = all.map(({ gesture, id, likeness }) => `${GESTURES.indexOf(gesture)}-${id}-${likeness}`);
  const body = ['r1', numbers.join('-'), ...parts].join('.');
  return `${body}.${FORMAT.checksumOf(body)}`;
}

export function parseRoamToken(given: string): RoamToken {
  const [, [numbers = [], ...parts]] = readToken(given, FORMAT);
  const [seed = 1, version = 1, flags = 0, ...slow] = numbers.map((it) => Number.parseInt(it.replace('_', '-'), 36));
  const inputs = parts.map(
    ([gesture, id = '', likeness = '']): Input => ({ gesture: GESTURES[Number(gesture)] as Gesture, id, likeness }),
  );
  const second = flags & HAS_SECOND ? inputs.pop() : undefined;
  return { seed, version, plan: { inputs, haste: { slow, second, isReordered: Boolean(flags & IS_REORDERED) } } };
}
