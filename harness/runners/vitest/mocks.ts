import { intercept } from '../../react/intercept';
import type { ExistingTest } from '../../scenario/existing-test/types';
import { mockName } from '../mock-name';
import type { Save } from '../playable';
import { followSpies, withOwnLists } from '../spied';

type Implementation = (...args: unknown[]) => unknown;

interface Mock extends Implementation {
  mock: Record<string, unknown>;
  getMockName(): string;
  mockName(name: string): void;
  getMockImplementation(): Implementation | undefined;
  mockImplementation(implementation: Implementation): void;
  mockImplementationOnce(implementation: Implementation): void;
  mockReset(): void;
}

interface Vi {
  fn(): unknown;
  spyOn(owner: object, key: PropertyKey): unknown;
}

/** What a mock has been told to do. Vitest keeps that to itself. */
interface Script {
  always?: Implementation;
  once: Implementation[];
}

/** Up to release 4, Vitest lists every mock in a private set, those of `vi.mock` too. Making one shows which. */
function findRegistry(vi: Vi): Set<Mock> | undefined {
  const { add } = Set.prototype;
  const added: [Set<Mock>, unknown][] = [];
  Set.prototype.add = function (value) {
    added.push([this, value]);
    return add.call(this, value);
  };
  try {
    const mock = vi.fn();
    return added.find(([, value]) => value === mock)?.[0];
  } finally {
    Set.prototype.add = add;
  }
}

/** Vitest 5 keeps no list that can be found, but it marks each mock by an assignment, which a setter can hear. */
function onEachMock(vi: Vi, listener: (mock: Mock) => void): void {
  const registry = findRegistry(vi);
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

/** A method may be given to the mock before it is listed, or after. */
function wrapMethod<Key extends keyof Mock>(mock: Mock, key: Key, wrap: (method: Mock[Key]) => Mock[Key]): void {
  const given = mock[key];
  intercept(mock, key, wrap);
  if (given) mock[key] = given;
}

function follow(mock: Mock, global: typeof globalThis, slot: ExistingTest['mocks']): Script {
  const script: Script = { once: [] };
  const heard = (implementation: Implementation, oneTime: boolean): Implementation => {
    const apply = (target: Implementation, self: unknown, args: unknown[]): unknown => {
      const make = (): unknown => Reflect.apply(target, self, args);
      if (oneTime) script.once.shift();
      return slot.listener ? slot.listener({ name: () => mockName(global, mock), args, oneTime }, make) : make();
    };
    return typeof implementation === 'function' ? new Proxy(implementation, { apply }) : implementation;
  };
  wrapMethod(mock, 'mockImplementation', (set) => (implementation) => {
    script.always = implementation;
    return set(heard(implementation, false));
  });
  wrapMethod(mock, 'mockImplementationOnce', (queue) => (implementation) => {
    script.once.push(implementation);
    return queue(heard(implementation, true));
  });
  wrapMethod(mock, 'mockReset', (reset) => () => {
    const result = reset();
    Object.assign(script, { always: undefined, once: [] });
    // It goes back to what `vi.fn` was given.
    const first = mock.getMockImplementation();
    if (first) mock.mockImplementation(first);
    return result;
  });
  return script;
}

function saveMock(mock: Mock, script: Script): () => void {
  const [{ always, once }, record, name] = [withOwnLists(script), withOwnLists(mock.mock), mock.getMockName()];
  return () => {
    mock.mockReset();
    mock.mockName(name);
    if (always) mock.mockImplementation(always);
    for (const implementation of once) mock.mockImplementationOnce(implementation);
    for (const [key, list] of Object.entries(record)) {
      if (key !== 'lastCall' && Array.isArray(list)) for (const item of list) (mock.mock[key] as unknown[]).push(item);
    }
  };
}

/** Sends the calls of the mocks that are made from now on through `slot`. */
export function followVitestMocks(vi: Vi, global: typeof globalThis, slot: ExistingTest['mocks']): Save {
  const scripts = new Map<Mock, Script>();
  onEachMock(vi, (mock) => {
    if (!scripts.has(mock)) scripts.set(mock, follow(mock, global, slot));
  });
  const saveSpies = followSpies(vi);
  return () => {
    const restorers = [...[...scripts].map(([mock, script]) => saveMock(mock, script)), saveSpies()];
    return () => {
      for (const restore of restorers) restore();
    };
  };
}
