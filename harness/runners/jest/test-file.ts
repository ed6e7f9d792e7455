import { Host } from '../../browser/host';
import { HOST_KEY } from '../../browser/host-key';
import { followDynamicImports } from '../../browser/window/dynamic-import';
import type { BrowserWindow } from '../../browser/window/jsdom-internals';
import { listTest, type RunnersTest, TestFileLoop, type TestModules } from '../playable';
import type { TestFile } from '../runner';
import { createHostServices } from '../targets/package-loader';
import type { LoadedFile } from '../test-file';
import {
  blocksOf,
  type CircusBlock,
  type CircusFunction,
  type CircusTest,
  call,
  circusState,
  fullNameOf,
  testsInBlock,
} from './circus';
import { followJestMocks } from './mocks';
import { noteServers } from './msw';

const NO_LIMIT_MS = 2 ** 31 - 1;

type Expect = jest.Expect & { extractExpectedAssertionsErrors(): { error: Error }[] };

/** What a set-up file has, from inside the test file's sandbox. */
export interface Sandbox extends TestModules {
  global: typeof globalThis;
  expect: Expect;
}

const loops = new WeakMap<object, TestFileLoop>();

/** Gives the project's own jsdom a host. Call it before the project's set-up files. */
export function installLoop(global: typeof globalThis, makeMock: () => unknown): void {
  if (!/jsdom/.test(global.navigator?.userAgent ?? '')) return;
  if (!(HOST_KEY in global)) new Host(global as BrowserWindow, createHostServices(undefined, process.cwd()));
  followDynamicImports();
  loops.set(global, new TestFileLoop(global, (slot) => followJestMocks(makeMock, slot)));
}

/** Jest numbers the snapshots of a test and counts its assertions. Both have to start anew in each run. */
function saveExpect(expect: Expect): () => void {
  const snapshots: { _counters?: Map<string, number> } | undefined = expect.getState().snapshotState;
  const counters = new Map(snapshots?._counters);
  return () => {
    snapshots?._counters?.clear();
    for (const [name, count] of counters) snapshots?._counters?.set(name, count);
    expect.setState({ suppressedErrors: [] });
    expect.extractExpectedAssertionsErrors();
  };
}

function runnersTest(test: CircusTest, hooks: Map<CircusBlock, CircusBlock['hooks']>, expect: Expect): RunnersTest {
  const { fn, failing, concurrent } = test;
  // Jest runs no `beforeEach` or `afterEach` for a concurrent test.
  const around = concurrent ? [] : blocksOf(test);
  let context = {};
  const ofType = (blocks: CircusBlock[], wanted: string): (() => unknown)[] =>
    blocks.flatMap((block) =>
      (hooks.get(block) ?? []).filter(({ type }) => type === wanted).map((hook) => () => call(hook.fn, context)),
    );
  const countAssertions = (): void => {
    const [unmet] = expect.extractExpectedAssertionsErrors();
    if (unmet) throw unmet.error;
  };
  return {
    steps: [...ofType(around, 'beforeEach'), () => call(fn, context)],
    cleanups: () => [...ofType(around.toReversed(), 'afterEach'), countAssertions],
    softFailure: () => expect.getState().suppressedErrors[0],
    isMeantToFail: failing,
    save() {
      const restoreExpect = saveExpect(expect);
      return () => {
        context = {};
        restoreExpect();
      };
    },
  };
}

/** Call it before Testing Library loads. Call the result in the first `beforeAll`, to describe the loaded file. */
export function prepareJestFile(sandbox: Sandbox, file: TestFile): () => LoadedFile | undefined {
  const loop = loops.get(sandbox.global);
  const hasPage = loop?.prepareLibraries(file.path, sandbox);
  if (hasPage) noteServers(sandbox.global, sandbox);
  return () => describeFile(file, sandbox, hasPage ? loop : undefined);
}

function describeFile(file: TestFile, { global, expect, load }: Sandbox, loop?: TestFileLoop): LoadedFile | undefined {
  const state = circusState(global);
  if (!state) return undefined;
  const { rootDescribeBlock: root, testTimeout } = state;
  const listed = new Map(
    testsInBlock(root).map((test) => [test, listTest(test, fullNameOf(test), test.timeout || testTimeout)]),
  );

  const takeOver: LoadedFile['takeOver'] = (run) => {
    if (!loop) return;
    const playable = loop.loadPlayer(load);
    for (const listener of Reflect.get(global, HOST_KEY).afterLoad) listener();
    const hooks = new Map([...listed.keys()].flatMap(blocksOf).map((block) => [block, block.hooks]));
    for (const [block, own] of hooks) block.hooks = own.filter(({ type }) => type.endsWith('All'));
    for (const [test, entry] of listed) {
      const own = runnersTest(test, hooks, expect);
      Object.assign(test, { fn: () => run(playable(entry, own)), timeout: NO_LIMIT_MS, concurrent: false });
    }
  };

  const follow: LoadedFile['follow'] = (listener) => {
    const hook = (type: string, event: 'start' | 'end'): CircusBlock['hooks'][number] => {
      const fn = (): void => {
        const test = listed.get(state.currentlyRunningTest as CircusTest);
        if (test) listener(test, event);
      };
      return { ...(root.hooks[0] as CircusFunction), type, fn };
    };
    root.hooks = [hook('beforeEach', 'start'), ...root.hooks, hook('afterEach', 'end')];
  };
  return { ...file, tests: [...listed.values()], hasPage: loop !== undefined, takeOver, follow };
}
