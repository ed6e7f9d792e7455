import { isDeepStrictEqual } from 'node:util';
import { excerptOf, sharedLength } from '../../trace/excerpts';
import { InterleaveError } from '../../trace/interleave-error';
import { literal } from '../code';
import type { Driver } from '../driver/driver';
import { copyOf } from '../value-copy';
import { isThenable } from './step-context';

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

/**
 * Copies a value for comparison. It refuses one that shows nothing of itself, which would equal any other, so that the
 * check could never fail.
 */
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

/**
 * Compares what the `index`th call of `converge` reads with `expected[0]`, or else with what that call read in the
 * first schedule. Returns a message if they differ.
 */
export async function divergence(
  { chooser, mover }: Pick<Driver, 'chooser' | 'mover'>,
  index: number,
  read: (() => unknown) | undefined,
  expected: [unknown?],
): Promise<string | undefined> {
  if (!chooser && expected.length === 0) return undefined;
  const given = read ? read() : document.body;
  const now: Reading = {
    value: readable(isThenable(given) ? await given : given),
    text: document.body.textContent ?? '',
  };
  if (chooser && expected.length === 0) chooser.baseline[index] ??= now;
  const first =
    expected.length > 0
      ? { ...now, value: copyOf(expected[0], { budget: MAX_OBJECTS }) }
      : (chooser?.baseline[index] as Reading);
  if (isDeepStrictEqual(first.value, now.value)) return undefined;
  if (read || first.text === now.text)
    mover.stepLog?.add({ kind: 'converge', args: [String(read), literal(first.value)] });
  else mover.stepLog?.addCode(`expect(document.body.textContent).toBe(${literal(first.text)});`);
  const [a, b] = [first, now].map(({ value }) => (read ? literal(value) : String(value))) as [string, string];
  return (
    `sim.converge: the ${read ? 'value' : 'page'} is not the same as in the first schedule.\n` +
    `First schedule: ${aroundDifference(a, b)}\nThis schedule:  ${aroundDifference(b, a)}`
  );
}
