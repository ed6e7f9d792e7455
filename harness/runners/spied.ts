/** Saves some state, and returns the function that puts it back. That function may be called many times. */
export type Save = () => () => void;

/** One function that calls all of `restorers`. */
export function restoreAll(restorers: (() => void)[]): () => void {
  return () => {
    for (const restore of restorers) restore();
  };
}

type SpyOn = (owner: object, key: PropertyKey, ...rest: unknown[]) => unknown;

interface Spied {
  owner: object;
  key: PropertyKey;
  /** The property as it was before its first spy. */
  original: PropertyDescriptor | undefined;
}

/** Follows `spyOn`, so that before each run the spies of the last run are removed, and those that it restored are back. */
export function followSpies(mocker: { spyOn: SpyOn }): Save {
  const spied: Spied[] = [];
  mocker.spyOn = new Proxy(mocker.spyOn, {
    apply(spyOn, self, args) {
      const [owner, key] = args;
      const isNew = Object(owner) === owner && !spied.some((it) => it.owner === owner && it.key === key);
      if (isNew) spied.push({ owner, key, original: Object.getOwnPropertyDescriptor(owner, key) });
      return Reflect.apply(spyOn, self, args);
    },
  });
  return () => {
    const saved = new Map(spied.map((it) => [it, Object.getOwnPropertyDescriptor(it.owner, it.key)]));
    return () => {
      for (const it of spied) {
        const descriptor = saved.has(it) ? saved.get(it) : it.original;
        if (descriptor) Reflect.defineProperty(it.owner, it.key, descriptor);
        else Reflect.deleteProperty(it.owner, it.key);
      }
    };
  };
}

/** A copy of `record` in which each array is copied too. */
export function withOwnLists<T extends object>(record: T): T {
  const fields = Object.entries(record).map(([key, value]) => [key, Array.isArray(value) ? value.slice() : value]);
  return Object.fromEntries(fields);
}
