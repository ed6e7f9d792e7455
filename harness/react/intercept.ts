export type Restore = () => void;

/** Tells `onSet` of each write to a property, until the result is called. What `onSet` returns is stored. */
export function intercept(owner: any, key: string, onSet: (next: any, previous: any) => any): Restore {
  let value = owner[key];
  const shape = { configurable: true, enumerable: true };
  Object.defineProperty(owner, key, {
    ...shape,
    get: () => value,
    set(next) {
      value = onSet(next, value);
    },
  });
  return () => Object.defineProperty(owner, key, { ...shape, writable: true, value });
}

/** Gives a property another value, until the result is called. */
export function override(owner: any, key: string, value: unknown): Restore {
  const had = key in owner;
  const previous = owner[key];
  owner[key] = value;
  return () => {
    if (had) owner[key] = previous;
    else delete owner[key];
  };
}
