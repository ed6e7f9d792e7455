import { dirname } from 'node:path';
import { Host } from '../../browser/host';
import { HOST_KEY } from '../../browser/host-key';
import { followDynamicImports } from '../../browser/window/dynamic-import';
import type { BrowserWindow } from '../../browser/window/jsdom-internals';
import type { ActSlot } from '../../react/libraries/unbatched-act';
import type { ExistingTest } from '../../scenario/existing-test/types';
import { AXIOS_ADAPTER, followAxiosAdapters } from '../axios-adapter';
import {
  PLAY_MODULE,
  type PlayModule,
  playable,
  type RunnersTest,
  readyReact,
  readyWindow,
  type Save,
  saveAll,
} from '../playable';
import { installedPackage } from '../project-files';
import { createHostServices } from '../targets/package-loader';
import type { ListedTest, LoadedFile } from '../test-file';
import {
  type Block,
  blocksOf,
  type CircusFunction,
  call,
  circusState,
  fullNameOf,
  type State,
  type Test,
  testsInBlock,
} from './circus';
import { followJestMocks } from './mocks';
import { noteServers } from './msw';

const NO_LIMIT_MS = 2 ** 31 - 1;

type Expect = jest.Expect & { extractExpectedAssertionsErrors(): { error: Error }[] };

/** What a set-up file has, from inside the test file's sandbox. */
export interface Sandbox {
  global: typeof globalThis;
  expect: Expect;
  /** Requires a module as the test file would, with no mock. */
  load(request: string): unknown;
  /** Has `make` supply the module that the test file would get for `request`. Throws if there is none. */
  mock(request: string, make: () => unknown): void;
}

interface Loop {
  host: Host;
  mocks: ExistingTest['mocks'];
  saveMocks: Save;
}

const loops = new WeakMap<object, Loop>();

/** Gives the project's own jsdom a host. Call it before the project's set-up files. */
export function installLoop(global: typeof globalThis, makeMock: () => unknown): void {
  if (!/jsdom/.test(global.navigator?.userAgent ?? '')) return;
  const window = global as BrowserWindow;
  const host: Host = Reflect.get(global, HOST_KEY) ?? new Host(window, createHostServices(undefined, process.cwd()));
  followDynamicImports();
  readyWindow(global);
  const mocks = {};
  loops.set(global, { host, mocks, saveMocks: followJestMocks(makeMock, mocks) });
}

/** Snapshots are numbered within their test, and assertions counted. */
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

function runnersTest(test: Test, hooks: Map<Block, Block['hooks']>, { expect }: Sandbox, loop: Loop): RunnersTest {
  const { fn, failing } = test;
  let context = {};
  const ofType = (blocks: Block[], wanted: string): (() => unknown)[] =>
    blocks.flatMap((block) =>
      (hooks.get(block) ?? []).filter(({ type }) => type === wanted).map((hook) => () => call(hook.fn, context)),
    );
  const countAssertions = (): void => {
    const [unmet] = expect.extractExpectedAssertionsErrors();
    if (unmet) throw unmet.error;
  };
  return {
    path: loop.host.testFile as string,
    timeoutMs: 0,
    steps: [...ofType(blocksOf(test), 'beforeEach'), () => call(fn, context)],
    cleanups: () => [...ofType(blocksOf(test).reverse(), 'afterEach'), countAssertions],
    softFailure: () => expect.getState().suppressedErrors[0],
    mocks: loop.mocks,
    obstacle: failing ? 'it is meant to fail' : undefined,
    save() {
      const restorers = [loop.saveMocks(), saveExpect(expect)];
      return () => {
        context = {};
        for (const restore of restorers) restore();
      };
    },
  };
}

/** Call it before Testing Library loads, and the result in the first `beforeAll`. */
export function prepareJestFile(sandbox: Sandbox, project: number): () => LoadedFile | undefined {
  const loop = loops.get(sandbox.global);
  const path = sandbox.expect.getState().testPath as string;
  if (loop) loop.host.testFile = path;
  const act = loop && readyReact(sandbox.load);
  if (act) noteServers(sandbox.global, sandbox.load, sandbox.mock);
  if (act && installedPackage(dirname(path), AXIOS_ADAPTER)) {
    const adapters = followAxiosAdapters(loop.mocks);
    sandbox.mock(AXIOS_ADAPTER, () => adapters.follow(sandbox.load(AXIOS_ADAPTER)));
    loop.saveMocks = saveAll(loop.saveMocks, adapters.save);
  }
  return () => {
    const state = circusState(sandbox.global);
    return state && { path, project, ...describeTests(state, sandbox, act && { ...loop, act }) };
  };
}

function describeTests(
  state: State,
  sandbox: Sandbox,
  loop?: Loop & { act: ActSlot },
): Omit<LoadedFile, 'path' | 'project'> {
  const { rootDescribeBlock: root } = state;
  const listed = new Map<Test, ListedTest>();
  for (const test of testsInBlock(root)) {
    const skip = (): void => void Object.assign(test, { mode: 'skip' });
    listed.set(test, { name: fullNameOf(test), timeoutMs: test.timeout || state.testTimeout, skip });
  }

  const takeOver: LoadedFile['takeOver'] = (run) => {
    if (!loop) return;
    const { act, host } = loop;
    const player = sandbox.load(PLAY_MODULE) as PlayModule;
    for (const listener of host.afterLoad) listener();
    const hooks = new Map([...listed.keys()].flatMap(blocksOf).map((block) => [block, block.hooks]));
    for (const [block, own] of hooks) block.hooks = own.filter(({ type }) => type.endsWith('All'));
    for (const [test, entry] of listed) {
      const own = { ...runnersTest(test, hooks, sandbox, loop), timeoutMs: entry.timeoutMs };
      const fn: CircusFunction['fn'] = () => run(playable(entry, own, player, act));
      Object.assign(test, { fn, timeout: NO_LIMIT_MS, concurrent: false });
    }
  };

  const follow: LoadedFile['follow'] = (listener) => {
    const hook = (type: string, event: 'start' | 'end'): Block['hooks'][number] => {
      const fn = (): void => {
        const test = listed.get(state.currentlyRunningTest as Test);
        if (test) listener(test, event);
      };
      return { ...(root.hooks[0] as CircusFunction), type, fn };
    };
    root.hooks = [hook('beforeEach', 'start'), ...root.hooks, hook('afterEach', 'end')];
  };
  return { tests: [...listed.values()], hasPage: loop !== undefined, takeOver, follow };
}
