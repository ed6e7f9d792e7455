import type { Save } from './playable';

type SpyOn = (owner: object, key: PropertyKey, ...rest: unknown[]) => unknown;

interface Spied {
  owner: object;
  key: PropertyKey;
  /** As it was before the first spy. */
  original: PropertyDescriptor | undefined;
}

/** Follows `spyOn`, so that each play finds the spies that the first did: none that it left, and those that it removed. */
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

/** A copy whose lists are its own. */
export function withOwnLists<T extends object>(record: T): T {
  const fields = Object.entries(record).map(([key, value]) => [key, Array.isArray(value) ? value.slice() : value]);
  return Object.fromEntries(fields);
}
