import { InterleaveError } from '../trace/interleave-error';
import { preview } from '../trace/preview';

export type FailOn = 'error' | 'warning';

export interface RunOptions {
  /** What fails the run besides the scenario's own throws. Default: `['error']`. */
  failOn?: readonly FailOn[];
  /** For `Math.random` and `crypto`. */
  seed?: number;
  /** An IANA name, or `'system'` for the machine's. Default: `'UTC'`. */
  timeZone?: string;
  /** How many moves may follow from one another with no real wait, before that counts as endless. Default: 2000. */
  maxChain?: number;
  /**
   * Where React runs out of time and yields, as a report of `explore` gives it. Each key is the number of a yield
   * point, and its value is the milliseconds that the work took.
   */
  yields?: Readonly<Record<number, number>>;
  /**
   * The places where the browser takes a less usual order, such as `'frame is early'`, as a report of `explore` names
   * them.
   */
  detours?: readonly string[];
  /** `'act'` plays the scenario as an ordinary Testing Library test would, to show what that hides. Default: `'browser'`. */
  scheduling?: 'browser' | 'act';
}

export type Rules<T> = { [K in keyof T]-?: { fallback: T[K]; expected: string; accepts(value: unknown): boolean } };

export const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) > 0;
export const isDuration = (value: unknown): boolean => value === 0 || isCount(value);
export const isListOf = (allowed: readonly string[]) => (value: unknown) =>
  Array.isArray(value) && value.every((item) => allowed.includes(item));

function isTimeZone(value: unknown): boolean {
  try {
    return (
      typeof value === 'string' && (value === 'system' || Boolean(new Intl.DateTimeFormat('en', { timeZone: value })))
    );
  } catch {
    return false;
  }
}

export const RUN_RULES: Rules<RunOptions> = {
  failOn: { fallback: ['error'], expected: "a list of 'error' and 'warning'", accepts: isListOf(['error', 'warning']) },
  seed: { fallback: 1, expected: 'a whole number', accepts: Number.isSafeInteger },
  timeZone: { fallback: 'UTC', expected: "a name such as 'Europe/Oslo', or 'system'", accepts: isTimeZone },
  scheduling: {
    fallback: 'browser',
    expected: "'browser' or 'act'",
    accepts: (value) => value === 'browser' || value === 'act',
  },
  yields: {
    fallback: {},
    expected: 'an object of numbers, such as { 3: 0 }',
    accepts: (value) => typeof value === 'object' && value !== null && Object.values(value).every(isDuration),
  },
  detours: {
    fallback: [],
    expected: "a list of the names in a report, such as ['frame is early']",
    accepts: (value) => Array.isArray(value) && value.every((name) => typeof name === 'string'),
  },
  maxChain: { fallback: 2000, expected: 'a whole number above 0', accepts: isCount },
};

/** Fills in the defaults, and refuses what is unknown or ill-formed. */
export function readOptions<T extends object>(rules: Rules<T>, given: T = {} as T): Required<T> {
  if (typeof given !== 'object' || given === null) {
    throw new InterleaveError(`The options must be an object, but got ${preview(given)}.`);
  }
  const names = Object.keys(rules) as (keyof T & string)[];
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(rules, name));
  if (unknown) throw new InterleaveError(`Unknown option "${unknown}". The options are ${names.join(', ')}.`);
  const entries = names.map((name) => {
    const { fallback, expected, accepts } = rules[name];
    const value = given[name];
    if (value === undefined || accepts(value)) return [name, value ?? fallback];
    throw new InterleaveError(`The option "${name}" must be ${expected}, but got ${preview(value)}.`);
  });
  return Object.fromEntries(entries);
}
