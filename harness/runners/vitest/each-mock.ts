const LISTENERS = Symbol.for('react-interleave.mock-listeners');

/** Up to release 4, Vitest lists every mock in a private set, those of `vi.mock` too. Making a mock shows which set that is. */
function findRegistry<Mock>(makeMock: () => unknown): Set<Mock> | undefined {
  const { add } = Set.prototype;
  const added: [Set<Mock>, unknown][] = [];
  Set.prototype.add = function (value) {
    added.push([this, value]);
    return add.call(this, value);
  };
  try {
    const mock = makeMock();
    return added.find(([, value]) => value === mock)?.[0];
  } finally {
    Set.prototype.add = add;
  }
}

/**
 * Tells `given` of each mock that Vitest makes from now on. Vitest 5 keeps no list
 * that can be found, but it marks each mock by an assignment, which a setter can hear.
 */
export function listenForMocks<Mock>(vi: { fn(): unknown }, given: (mock: Mock) => void): void {
  // The set-up file and a command's plugin each have a copy of this module, and both listen.
  const listeners: (typeof given)[] = Reflect.get(vi.fn, LISTENERS) ?? [];
  if (listeners.push(given) > 1) return;
  Object.defineProperty(vi.fn, LISTENERS, { value: listeners });
  function listener(mock: Mock): void {
    for (const tell of listeners) tell(mock);
  }
  const registry = findRegistry<Mock>(vi.fn);
  if (registry) {
    registry.add = (mock) => {
      listener(mock);
      return Set.prototype.add.call(registry, mock);
    };
    return;
  }
  Object.defineProperty(Object.getPrototypeOf(vi.fn), '_isMockFunction', {
    configurable: true,
    set(this: Mock, value: unknown) {
      Object.defineProperty(this, '_isMockFunction', { value, configurable: true, writable: true, enumerable: true });
      if (value === true) listener(this);
    },
  });
}
