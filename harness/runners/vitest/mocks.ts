import { intercept } from '../../react/intercept';
import type { ExistingTest } from '../../scenario/existing-test/types';
import { brokenHook } from '../../trace/interleave-error';
import { mockName, noteOrigin } from '../mock-name';
import { installedPackage } from '../project-files';
import { followSpies, restoreAll, type Save, withOwnLists } from '../spied';
import { listenForMocks } from './each-mock';

type Implementation = (...args: unknown[]) => unknown;

interface Mock extends Implementation {
  mock: Record<string, unknown>;
  getMockName(): string;
  mockName(name: string): void;
  getMockImplementation(): Implementation | undefined;
  mockImplementation(implementation: Implementation): void;
  mockImplementationOnce(implementation: Implementation): void;
  withImplementation(implementation: Implementation, callback: () => unknown): unknown;
  mockReset(): void;
}

interface Vi {
  fn(implementation?: Implementation): Implementation;
  spyOn(owner: object, key: PropertyKey): unknown;
}

/** The implementations that a mock has been given. Vitest has no way to read them back. */
interface Implementations {
  always?: Implementation;
  once: Implementation[];
}

/** The implementation that each of our wrappers stands for. */
const unwrapped = new WeakMap<Implementation, Implementation>();

/** Depending on its release, Vitest assigns a mock's methods before we hear of the mock, or after. */
function wrapMethod<Key extends keyof Mock>(mock: Mock, key: Key, wrap: (method: Mock[Key]) => Mock[Key]): void {
  const given = mock[key];
  intercept(mock, key, wrap);
  if (given) mock[key] = given;
}

function follow(mock: Mock, global: typeof globalThis, slot: ExistingTest['mocks']): Implementations {
  const implementations: Implementations = { once: [] };
  const heard = (implementation: Implementation, oneTime: boolean): Implementation => {
    const apply = (target: Implementation, self: unknown, args: unknown[]): unknown => {
      const make = (): unknown => Reflect.apply(target, self, args);
      if (oneTime) implementations.once.shift();
      const name = (isOwnWord: boolean): string => mockName(global, mock, isOwnWord);
      const isServerAction = (): boolean | undefined => slot.isServerAction?.(mock);
      return slot.listener ? slot.listener({ name, isServerAction, args, oneTime }, make) : make();
    };
    if (typeof implementation !== 'function') return implementation;
    const wrapper = new Proxy(implementation, { apply });
    unwrapped.set(wrapper, implementation);
    return wrapper;
  };
  noteOrigin(global, mock);
  wrapMethod(mock, 'getMockImplementation', (get) => () => {
    const current = get();
    return current && (unwrapped.get(current) ?? current);
  });
  wrapMethod(
    mock,
    'withImplementation',
    (use) => (implementation, callback) => use(heard(implementation, false), callback),
  );
  wrapMethod(mock, 'mockImplementation', (set) => (implementation) => {
    implementations.always = implementation;
    return set(heard(implementation, false));
  });
  wrapMethod(mock, 'mockImplementationOnce', (queue) => (implementation) => {
    implementations.once.push(implementation);
    return queue(heard(implementation, true));
  });
  wrapMethod(mock, 'mockReset', (reset) => () => {
    const result = reset();
    Object.assign(implementations, { always: undefined, once: [] });
    // A reset goes back to the function that `vi.fn` was given, so that has to be wrapped again.
    const first = mock.getMockImplementation();
    if (first) mock.mockImplementation(first);
    return result;
  });
  return implementations;
}

function saveMock(mock: Mock, implementations: Implementations): () => void {
  const [{ always, once }, record, name] = [withOwnLists(implementations), withOwnLists(mock.mock), mock.getMockName()];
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

/** If the calls of mocks went unheard, no reply could be held back, and every test would be called steady. */
function verifyMocks(vi: Vi, slot: ExistingTest['mocks']): void {
  slot.listener = () => 'heard';
  const isHeard = vi.fn(() => 'unheard')() === 'heard';
  slot.listener = undefined;
  if (!isHeard)
    throw brokenHook('vitest', installedPackage('.', 'vitest')?.version, 'the calls of vi.fn cannot be followed');
}

/** Sends the calls of the mocks that are made from now on through `slot`. */
export function followVitestMocks(vi: Vi, global: typeof globalThis, slot: ExistingTest['mocks']): Save {
  const followed = new Map<Mock, Implementations>();
  listenForMocks<Mock>(vi, (mock) => {
    if (!followed.has(mock)) followed.set(mock, follow(mock, global, slot));
  });
  verifyMocks(vi, slot);
  const saveSpies = followSpies(vi);
  return () => restoreAll([...[...followed].map((entry) => saveMock(...entry)), saveSpies()]);
}
