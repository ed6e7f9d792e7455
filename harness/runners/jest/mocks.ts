import type { ExistingTest } from '../../scenario/existing-test/types';
import { brokenHook } from '../../trace/interleave-error';
import { mockName, noteOrigin } from '../mock-name';
import { installedPackage } from '../project-files';
import { followSpies, restoreAll, type Save, withOwnLists } from '../spied';

type Mock = ((...args: unknown[]) => unknown) & { getMockName(): string };

/** The private parts of jest-mock's `ModuleMocker` that are used here, the same from Jest 27 to 30. */
interface Mocker {
  _environmentGlobal: typeof globalThis;
  _mockState: WeakMap<Mock, object>;
  _mockConfigRegistry: WeakMap<Mock, { specificMockImpls: unknown[] }>;
  _spyState: Set<unknown>;
  _createMockFunction(metadata: unknown, implementation: Mock): Mock;
  spyOn(owner: object, key: PropertyKey): unknown;
}

/** Finds the test file's mocker by calling `makeMock`, its `jest.fn`, and seeing which mocker makes the function. */
function findMocker(makeMock: () => unknown): Mocker | undefined {
  const prototypes: Mocker[] = Object.entries(require.cache)
    .filter(([path]) => /[\\/]jest-mock[\\/]build[\\/]index\.js$/.test(path))
    .map(([, module]) => module?.exports.ModuleMocker.prototype);
  let found: Mocker | undefined;
  const originals = prototypes.map((prototype) => {
    const original = prototype._createMockFunction;
    prototype._createMockFunction = function (this: Mocker, ...args) {
      found = this;
      return original.apply(this, args);
    };
    return [prototype, original] as const;
  });
  makeMock();
  for (const [prototype, original] of originals) prototype._createMockFunction = original;
  return found;
}

function saveEntries<Value extends object>(mocks: Mock[], registry: () => WeakMap<Mock, Value>): () => void {
  const saved = mocks.map((mock) => {
    const value = registry().get(mock);
    return [mock, value && withOwnLists(value)] as const;
  });
  return () => {
    for (const [mock, value] of saved) {
      if (value) registry().set(mock, withOwnLists(value));
      else registry().delete(mock);
    }
  };
}

/** Sends the calls of the mocks that are made from now on through `slot`. */
export function followJestMocks(makeMock: () => unknown, slot: ExistingTest['mocks']): Save {
  const mocker = findMocker(makeMock);
  if (!mocker)
    throw brokenHook('jest', installedPackage('.', 'jest')?.version, 'its mock functions cannot be followed');
  const mocks: Mock[] = [];
  const create = mocker._createMockFunction.bind(mocker);
  mocker._createMockFunction = (metadata, implementation) => {
    const apply = (target: Mock, self: unknown, args: unknown[]): unknown => {
      const make = (): unknown => Reflect.apply(target, self, args);
      const oneTime = Boolean(mocker._mockConfigRegistry.get(mock)?.specificMockImpls.length);
      const name = (isOwnWord: boolean): string => mockName(mocker._environmentGlobal, mock, isOwnWord);
      const isServerAction = (): boolean | undefined => slot.isServerAction?.(mock);
      return slot.listener ? slot.listener({ name, isServerAction, args, oneTime }, make) : make();
    };
    const mock: Mock = create(metadata, new Proxy(implementation, { apply }));
    mocks.push(mock);
    noteOrigin(mocker._environmentGlobal, mock);
    return mock;
  };
  const saveSpies = followSpies(mocker);
  return () => {
    const spies = [...mocker._spyState];
    const count = mocks.length;
    const restore = restoreAll([
      saveSpies(),
      saveEntries(mocks, () => mocker._mockState),
      saveEntries(mocks, () => mocker._mockConfigRegistry),
    ]);
    return () => {
      // A module that loaded in the last run keeps the mocks that it was given.
      for (const mock of mocks.splice(count)) mocker._mockState.delete(mock);
      restore();
      mocker._spyState = new Set(spies);
    };
  };
}
