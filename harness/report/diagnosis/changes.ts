// Which parts of a value a write has changed. Two writes compete only if they change the same part.

/** How many parts of one value are compared at most. */
const MAX_PARTS = 5000;
const MAX_DEPTH = 8;
const ID_KEYS = ['id', '_id', 'key', 'slug', 'uuid'];

/** One part of a piece of state, as it was before a write and after it. A part that is absent is `undefined`. */
export interface ChangedPart {
  /** The keys that lead to it. An item of a list is known by its id, or else by its content, and never by its index. */
  path: string[];
  before: unknown;
  after: unknown;
  /** The write gave the part a value that is equal to the one it had. */
  isEqual?: boolean;
}

const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);
const isList = (value: unknown): value is Iterable<unknown> => Array.isArray(value) || tagOf(value) === 'Set';

/** The fields of an object or a Map. Getters are left alone, since they are the app's code. */
export function fieldsOf(value: unknown): Map<string, unknown> | undefined {
  if (tagOf(value) === 'Map')
    return new Map([...(value as Map<unknown, unknown>)].map(([key, it]) => [String(key), it]));
  if (tagOf(value) !== 'Object' || '$$typeof' in (value as object)) return undefined;
  const own = Object.entries(Object.getOwnPropertyDescriptors(value));
  return new Map(own.flatMap(([key, field]) => (field.enumerable && 'value' in field ? [[key, field.value]] : [])));
}

/** Each primitive, Date and empty list in a value, with the key that holds it. */
export function leavesOf(root: unknown): [key: string, leaf: unknown][] {
  const leaves: [string, unknown][] = [];
  let parts = 0;
  function visit(key: string, value: unknown, depth: number): void {
    if (parts++ >= MAX_PARTS || depth > MAX_DEPTH) return;
    const inner = isList(value)
      ? [...value].map((item): [string, unknown] => [key, item])
      : [...(fieldsOf(value) ?? [])];
    if (inner.length === 0) leaves.push([key, value]);
    for (const [name, field] of inner) visit(name, field, depth + 1);
  }
  visit('', root, 0);
  return leaves;
}

/** The same text for two values with the same content. */
export function contentOf(value: unknown): string {
  const show = (leaf: unknown): string => {
    if (tagOf(leaf) === 'Error' || tagOf(leaf) === 'Date') return String(leaf);
    return Object(leaf) === leaf ? tagOf(leaf) : `${typeof leaf} ${String(leaf)}`;
  };
  return JSON.stringify(leavesOf(value).map(([key, leaf]) => [key, show(leaf)]));
}

function itemsOf(list: Iterable<unknown>): Map<string, unknown> {
  const counts = new Map<string, number>();
  return new Map(
    [...list].slice(0, MAX_PARTS).map((item) => {
      const fields = fieldsOf(item);
      const name = contentOf(ID_KEYS.map((key) => fields?.get(key)).find((id) => id !== undefined) ?? item);
      counts.set(name, (counts.get(name) ?? 0) + 1);
      return [`${name} ${counts.get(name)}`, item];
    }),
  );
}

/** The parts of two values of one shape, by key. A short list that holds a number, such as `[error, count]`, has fixed places. */
function partsOf(before: unknown, after: unknown): [Map<string, unknown>, Map<string, unknown>] | undefined {
  if (!isList(before) || !isList(after)) {
    const [old, now] = [fieldsOf(before), fieldsOf(after)];
    return old && now && [old, now];
  }
  const isPair = (list: Iterable<unknown>): boolean =>
    Array.isArray(list) && list.length === 2 && typeof list[0] === 'object' && typeof list[1] === 'number';
  if (isPair(before) && isPair(after)) return [new Map(Object.entries(before)), new Map(Object.entries(after))];
  return [itemsOf(before), itemsOf(after)];
}

/**
 * `isRelative` says that the new value was worked out from the current one, by an updater function, a reducer or a
 * store. Such a write leaves alone every part that it passes on.
 */
export function changedParts(first: unknown, last: unknown, isRelative: boolean): ChangedPart[] {
  let compared = 0;
  function compare(before: unknown, after: unknown, path: string[]): ChangedPart[] {
    if (Object.is(before, after) || compared++ >= MAX_PARTS) return [];
    const [old, now] = (path.length < MAX_DEPTH && partsOf(before, after)) || [];
    if (!old || !now) return [{ path, before, after }];
    const keys = [...new Set([...old.keys(), ...now.keys()])];
    const inner = keys.flatMap((key) => compare(old.get(key), now.get(key), [...path, key]));
    // A copy of an object, which shares objects with the original, is no new value.
    const isCopy = [...now].some(([key, part]) => typeof part === 'object' && part !== null && part === old.get(key));
    return isCopy || inner.some(({ isEqual }) => !isEqual) ? inner : [{ path, before, after, isEqual: true }];
  }
  const parts = compare(first, last, []);
  const isReplaced = !isRelative && parts.every(({ isEqual }) => isEqual);
  return isReplaced ? [{ path: [], before: first, after: last, isEqual: true }] : parts;
}

/** Whether one of two paths leads into the other. */
export const overlaps = (a: string[], b: string[]): boolean => a.every((key, at) => at >= b.length || key === b[at]);
