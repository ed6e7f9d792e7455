import { describeNode } from './same-page';

export const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

/** Its prototypes, without the last, which all objects have. */
export function prototypesOf(value: object): object[] {
  const prototype: object | null = Object.getPrototypeOf(value);
  return prototype && Object.getPrototypeOf(prototype) ? [prototype, ...prototypesOf(prototype)] : [];
}

/** What the getters of its classes give. A class may keep all that it knows in private fields. */
export function gettersOf(value: object): [string, unknown][] {
  const names = prototypesOf(value).flatMap((prototype) =>
    Object.getOwnPropertyNames(prototype).filter((name) => Object.getOwnPropertyDescriptor(prototype, name)?.get),
  );
  return names.flatMap((name) => {
    try {
      return [[name, Reflect.get(value, name)]];
    } catch {
      return [];
    }
  });
}

export interface CopyRules {
  /** How many objects are read at most. */
  budget: number;
  /** Present if getters and iterators may be called. It is told of each object that shows nothing of itself. */
  onOpaque?(value: object): void;
}

/** A copy that later changes cannot reach, and that no prototype of one run's modules sets apart from another's. */
export function copyOf(root: unknown, { budget, onOpaque }: CopyRules): unknown {
  const ancestors = new Set<object>();
  let left = budget;

  function fieldsOf(value: object): unknown {
    const tag = tagOf(value);
    if (value instanceof Node) return onOpaque ? describeNode(value) : tag;
    if (onOpaque && tag === 'Promise') return shownBy(value, onOpaque);
    if (tag === 'Date') return (value as Date).toJSON();
    if (/^(RegExp|URL|Location|Number|String|Boolean)$/.test(tag)) return String(value);
    if (tag === 'ArrayBuffer') return [...new Uint8Array(value as ArrayBuffer)];
    if (onOpaque ? Symbol.iterator in value : /^(Array|Map|Set)$/.test(tag))
      return Array.from(value as Iterable<unknown>, copy);
    const own = Object.keys(value).filter((key) => onOpaque || !Object.getOwnPropertyDescriptor(value, key)?.get);
    const fields = own.map((key): [string, unknown] => [key, Reflect.get(value, key)]);
    if (tag === 'Error') fields.push(['error', String(value)]);
    else if (onOpaque) fields.push(...gettersOf(value));
    if (onOpaque && fields.length === 0 && prototypesOf(value).length > 0) return shownBy(value, onOpaque);
    return Object.fromEntries(fields.map(([key, field]) => [key, copy(field)]));
  }

  function shownBy(value: { toJSON?(): unknown }, tell: (value: object) => void): unknown {
    if (typeof value.toJSON === 'function') return copy(value.toJSON());
    const text = String(value);
    if (text === `[object ${tagOf(value)}]`) tell(value);
    return text;
  }

  function copy(value: unknown): unknown {
    if (typeof value === 'function') return 'function';
    if (typeof value === 'symbol') return String(value);
    if (typeof value !== 'object' || value === null) return value;
    if (ancestors.has(value) || left-- <= 0) return '…';
    ancestors.add(value);
    const fields = fieldsOf(value);
    ancestors.delete(value);
    return fields;
  }

  return copy(root);
}
