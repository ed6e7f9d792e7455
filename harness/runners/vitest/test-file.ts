import { dirname } from 'node:path';
import { HOST_KEY } from '../../browser/host-key';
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
import type { ListedTest, LoadedFile } from '../test-file';
import type { InWorker } from './api';
import { followVitestMocks } from './mocks';
import { titlesOf } from './tasks';

type Test = InWorker.RunnerTestCase;
type Suite = InWorker.RunnerTestSuite;
type Hook = (context: Test['context'], suite: Suite) => unknown;
type Hooks = Record<'beforeEach' | 'afterEach', Hook[]>;

interface TestRunner {
  config: { sequence: { hooks: string } };
  runTask?(test: Test): Promise<void>;
  /** Clears mocks as the configuration asks, and the counts of snapshots and assertions. */
  onBeforeTryTask(test: Test, options: object): unknown;
  /** Checks `expect.assertions`. */
  onAfterTryTask(test: Test, options: object): unknown;
}

/** What Vitest has for those who extend it. */
interface Internals {
  prototype: TestRunner;
  hooksOf(suite: Suite): Hooks;
  functionOf(test: Test): () => unknown;
}

interface Inside {
  vitest: typeof InWorker;
  global: typeof globalThis;
  createRequire(path: string): NodeJS.Require;
  importModule(name: string): Promise<unknown>;
  project: number;
}

const FIRST_TRY = { retry: 0, repeats: 0 };

async function findInternals({ vitest, importModule }: Inside): Promise<Internals> {
  const runner = Reflect.get(vitest, 'TestRunner');
  if (runner) return { prototype: runner.prototype, hooksOf: runner.getSuiteHooks, functionOf: runner.getTestFn };
  const [suite, runners] = [Object(await importModule('vitest/suite')), Object(await importModule('vitest/runners'))];
  return { prototype: runners.VitestTestRunner.prototype, hooksOf: suite.getHooks, functionOf: suite.getFn };
}

const testsOf = ({ tasks }: Suite): Test[] => tasks.flatMap((task) => (task.type === 'suite' ? testsOf(task) : task));

/** Outermost first. */
const suitesOf = (task: Test | Suite): Suite[] => (task.suite ? [...suitesOf(task.suite), task.suite] : [task.file]);

interface Surroundings {
  runner: TestRunner;
  hooks: Map<Suite, Hooks>;
  mocks: ExistingTest['mocks'];
  saveMocks: Save;
}

function runnersTest(test: Test, fn: () => unknown, { runner, hooks, mocks, saveMocks }: Surroundings): RunnersTest {
  const { context, suite = test.file } = test;
  const inOrder = <T>(list: T[]): T[] => (runner.config.sequence.hooks === 'stack' ? list.toReversed() : list);
  const all = suitesOf(test).map((owner) => hooks.get(owner) as Hooks);
  const returned: (() => unknown)[] = [];
  const setUp = (hook: Hook) => async (): Promise<void> => {
    const cleanup = await hook(context, suite);
    if (typeof cleanup === 'function') returned.push(cleanup as () => unknown);
  };
  const body = async (): Promise<void> => {
    await fn();
    await runner.onAfterTryTask(test, FIRST_TRY);
  };
  const finishers = (): Hook[] => Reflect.get(test, 'onFinished') ?? [];
  const notTheTests = finishers().length;
  const finish = async (): Promise<void> => {
    for (const hook of finishers().splice(notTheTests).reverse()) await hook(context, suite);
  };
  return {
    path: test.file.filepath,
    timeoutMs: test.timeout,
    steps: [...all.flatMap(({ beforeEach }) => beforeEach.map(setUp)), body],
    cleanups: () => [
      ...all.toReversed().flatMap(({ afterEach }) => inOrder(afterEach).map((hook) => () => hook(context, suite))),
      ...inOrder(returned.splice(0)),
      finish,
    ],
    softFailure: () => test.result?.errors?.[0],
    mocks,
    obstacle: test.fails ? 'it is meant to fail' : undefined,
    save() {
      const restoreMocks = saveMocks();
      return () => {
        Object.assign(test.result ?? {}, { state: 'run', errors: undefined });
        runner.onBeforeTryTask(test, FIRST_TRY);
        restoreMocks();
      };
    },
  };
}

/** Call it before the project's set-up files. The result describes the file once that has loaded. */
export async function prepareVitestFile(
  inside: Inside,
  onLoop: boolean,
): Promise<(file: InWorker.RunnerTestFile) => LoadedFile> {
  const { vitest, global, createRequire, project } = inside;
  const { prototype, hooksOf, functionOf } = await findInternals(inside);
  const path = vitest.expect.getState().testPath as string;
  const load = createRequire(path);
  const hasHost = onLoop && HOST_KEY in global;
  if (hasHost) readyWindow(global);
  const act = hasHost ? readyReact(load) : undefined;
  const mocks = {};
  const adapters = followAxiosAdapters(mocks);
  const saveMocks = act && saveAll(followVitestMocks(vitest.vi as never, global, mocks), adapters.save);
  if (act && installedPackage(dirname(path), AXIOS_ADAPTER)) adapters.follow(load(AXIOS_ADAPTER));
  return (file) => {
    const listed = new Map<Test, ListedTest>();
    for (const test of testsOf(file)) {
      const skip = (): void => void Object.assign(test, { mode: 'skip' });
      listed.set(test, { name: titlesOf(test).join(' '), timeoutMs: test.timeout, skip });
    }
    const takeOver: LoadedFile['takeOver'] = (run) => {
      if (!act || !saveMocks) return;
      const player: PlayModule = load(PLAY_MODULE);
      const hooks = new Map<Suite, Hooks>();
      for (const suite of new Set([...listed.keys()].flatMap(suitesOf))) {
        const { beforeEach, afterEach } = hooksOf(suite);
        // The file's first hook is our environment's, which ends any run that outlives its test.
        hooks.set(suite, { beforeEach: beforeEach.splice(suite === file ? 1 : 0), afterEach: afterEach.splice(0) });
        suite.concurrent = false;
      }
      for (const test of listed.keys()) Object.assign(test, { concurrent: false, repeats: 0 });
      prototype.runTask = function (test) {
        const own = runnersTest(test, functionOf(test), { runner: this, hooks, mocks, saveMocks });
        return run(playable(listed.get(test) as ListedTest, own, player, act));
      };
    };
    const follow: LoadedFile['follow'] = (listener) => {
      hooksOf(file).beforeEach.unshift(({ task, onTestFinished }) => {
        const test = listed.get(task as Test) as ListedTest;
        listener(test, 'start');
        onTestFinished(() => listener(test, 'end'));
      });
    };
    return { path: file.filepath, project, tests: [...listed.values()], hasPage: Boolean(act), takeOver, follow };
  };
}
