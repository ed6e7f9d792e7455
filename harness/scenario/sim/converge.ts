import { isDeepStrictEqual } from 'node:util';
import { excerptOf, sharedLength } from '../../trace/excerpts';
import { InterleaveError } from '../../trace/interleave-error';
import { literal } from '../code';
import type { Driver } from '../driver/driver';
import { copyOf } from '../value-copy';

const CONTEXT = 60;
const MAX_OBJECTS = 1_000_000;

function aroundDifference(text: string, other: string): string {
  const same = sharedLength(text, other);
  return excerptOf(text, Math.max(0, same - CONTEXT), same + CONTEXT);
}

interface Reading {
  value: unknown;
  text: string;
}

/** A value of which nothing at all can be read would equal any other, and the check could not fail. */
function readable(value: unknown): unknown {
  const onOpaque = (opaque: object): void => {
    const isPromise = 'then' in opaque;
    if (opaque !== value && !isPromise) return;
    throw new InterleaveError(
      `sim.converge cannot see into a ${opaque.constructor.name}, so it would pass whatever that holds. ` +
        (isPromise ? 'Await it in the reader.' : 'Let the reader return the values that matter.'),
    );
  };
  if (typeof value === 'function') onOpaque(value);
  return copyOf(value, { budget: MAX_OBJECTS, onOpaque });
}

/** Compares what the `index`th call of `converge` reads with what it read in the first schedule. Returns how they differ. */
export async function divergence(
  { chooser, mover }: Pick<Driver, 'chooser' | 'mover'>,
  index: number,
  read?: () => unknown,
): Promise<string | undefined> {
  if (!chooser) return undefined;
  const given = read ? read() : document.body;
  const isAsync = typeof Object(given).then === 'function';
  const now: Reading = { value: readable(isAsync ? await given : given), text: document.body.textContent ?? '' };
  chooser.baseline[index] ??= { value: now };
  const first = chooser.baseline[index].value as Reading;
  if (isDeepStrictEqual(first.value, now.value)) return undefined;
  if (read) mover.stepLog?.add(`await sim.converge(${read}, ${literal(first.value)});`);
  else if (first.text !== now.text)
    mover.stepLog?.add(`expect(document.body.textContent).toBe(${literal(first.text)});`);
  else mover.stepLog?.add(`await sim.converge(undefined, ${literal(first.value)});`);
  return describe(first.value, now.value, read ? 'value' : 'page');
}

/** As `divergence`, with what a report says that the first schedule read. */
export async function differenceFrom(expected: unknown, read?: () => unknown): Promise<string | undefined> {
  const value = readable(read ? await read() : document.body);
  return isDeepStrictEqual(copyOf(expected, { budget: MAX_OBJECTS }), value)
    ? undefined
    : describe(expected, value, read ? 'value' : 'page');
}

function describe(first: unknown, now: unknown, what: 'value' | 'page'): string {
  const [a, b] = [first, now].map((value) => (what === 'value' ? literal(value) : String(value))) as [string, string];
  return (
    `sim.converge: the ${what} is not the same as in the first schedule.\n` +
    `First schedule: ${aroundDifference(a, b)}\nThis schedule:  ${aroundDifference(b, a)}`
  );
}
