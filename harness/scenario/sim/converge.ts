import { isDeepStrictEqual } from 'node:util';
import { excerptOf, sharedLength } from '../../trace/excerpts';
import { InterleaveError } from '../../trace/interleave-error';
import { literal } from '../code';
import type { Driver } from '../driver/driver';
import { copyOf } from '../value-copy';
import { isThenable } from './step-context';

const CONTEXT = 60;
const MAX_OBJECTS = 1_000_000;
/** An id of `useId`: `:r1:` up to React 19.0, `«r1»` in 19.1, and `_r_1_` since. */
const USE_ID = /(:r(?=[0-9a-v]{1,3}:)|«r(?=[0-9a-v]{1,3}»)|_r_(?=[0-9a-v]{1,3}_))([0-9a-v]+)(.)/g;
/** Ids are looked for in an attribute's value, or in a string that is one word. Text such as `:red:` on the page stays. */
const ATTRIBUTE_OR_WORD = /(?<! value)="[^"]*"|^[^\s<]+$/g;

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
  return withIdsInOrder(copyOf(value, { budget: MAX_OBJECTS, onOpaque }));
}

/**
 * `useId` numbers components in the order in which they mount, which no user sees. This numbers the ids in a copied
 * value by where they first stand in it, so a label that points at another field is still a difference.
 */
function withIdsInOrder(root: unknown): unknown {
  const numbers = new Map<string, string>();
  function renumber(_: string, open: string, count: string, close: string): string {
    if (!numbers.has(count)) numbers.set(count, numbers.size.toString(32));
    return open + numbers.get(count) + close;
  }
  function visit(value: unknown): unknown {
    if (typeof value === 'string') return value.replace(ATTRIBUTE_OR_WORD, (part) => part.replace(USE_ID, renumber));
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map(visit);
    return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, visit(field)]));
  }
  return visit(root);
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
      ? { ...now, value: withIdsInOrder(copyOf(expected[0], { budget: MAX_OBJECTS })) }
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
