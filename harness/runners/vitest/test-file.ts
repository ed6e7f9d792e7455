import { HOST_KEY } from '../../browser/host-key';
import { listTest, type RunnersTest, TestFileLoop, type TestModules } from '../playable';
import type { TestFile } from '../runner';
import type { ListedTest, LoadedFile } from '../test-file';
import type { InWorker } from './api';
import { followVitestMocks } from './mocks';
import type { WorkerState } from './modules';
import { type HooksOf, type SuiteHook, type SuiteHooks, testsInSuite, titlesOf } from './tasks';

type Test = InWorker.RunnerTestCase;
type Suite = InWorker.RunnerTestSuite;

interface TestRunner {
  config: { sequence: { hooks: string } };
  runTask?(test: Test): Promise<void>;
  /** Clears mocks as the configuration asks, and the counts of snapshots and assertions. */
  onBeforeTryTask(test: Test, options: object): unknown;
  /** Checks `expect.assertions`. */
  onAfterTryTask(test: Test, options: object): unknown;
}

/** What our set-up file passes on from inside the test's sandbox. */
export interface VitestSandbox {
  vitest: typeof InWorker;
  global: typeof globalThis;
  createRequire(path: string): NodeJS.Require;
  importModule(name: string): Promise<unknown>;
}

const FIRST_TRY = { retry: 0, repeats: 0 };

/** Finds the prototype of Vitest's test runner, and the way to a test's function. Vitest 4.1 moved both. */
async function findRunner({
  vitest,
  importModule,
}: VitestSandbox): Promise<[TestRunner, (test: Test) => () => unknown]> {
  const runner = Reflect.get(vitest, 'TestRunner');
  if (runner) return [runner.prototype, runner.getTestFn];
  const [suite, runners] = [Object(await importModule('vitest/suite')), Object(await importModule('vitest/runners'))];
  return [runners.VitestTestRunner.prototype, suite.getFn];
}

/** Vitest keeps a mocked module under its path, with `mock:` before it. */
function loadedModules({ evaluatedModules, moduleCache }: WorkerState): ReturnType<TestModules['list']> {
  const entries = [...(evaluatedModules?.idToModuleMap ?? moduleCache ?? [])];
  return entries.map(([id, { exports }]) => [id.replace(/^mock:|\?.*$/g, ''), () => exports]);
}

/** The suites around a test, outermost first. */
const suitesOf = (task: Test | Suite): Suite[] => (task.suite ? [...suitesOf(task.suite), task.suite] : [task.file]);

function runnersTest(test: Test, fn: () => unknown, runner: TestRunner, hooks: Map<Suite, SuiteHooks>): RunnersTest {
  const { context, suite = test.file } = test;
  const inOrder = <T>(list: T[]): T[] => (runner.config.sequence.hooks === 'stack' ? list.toReversed() : list);
  const all = suitesOf(test).map((owner) => hooks.get(owner) as SuiteHooks);
  const returned: (() => unknown)[] = [];
  const setUp = (hook: SuiteHook) => async (): Promise<void> => {
    const cleanup = await hook(context, suite);
    if (typeof cleanup === 'function') returned.push(cleanup as () => unknown);
  };
  const body = async (): Promise<void> => {
    await fn();
    await runner.onAfterTryTask(test, FIRST_TRY);
  };
  const finishers = (): SuiteHook[] => Reflect.get(test, 'onFinished') ?? [];
  // Those that are there already were added by our environment, and not by the test.
  const earlierFinishers = finishers().length;
  const finish = async (): Promise<void> => {
    for (const hook of finishers().splice(earlierFinishers).reverse()) await hook(context, suite);
  };
  return {
    steps: [...all.flatMap(({ beforeEach }) => beforeEach.map(setUp)), body],
    cleanups: () => [
      ...all.toReversed().flatMap(({ afterEach }) => inOrder(afterEach).map((hook) => () => hook(context, suite))),
      ...inOrder(returned.splice(0)),
      finish,
    ],
    softFailure: () => test.result?.errors?.[0],
    isMeantToFail: test.fails,
    save: () => () => {
      Object.assign(test.result ?? {}, { state: 'run', errors: undefined });
      runner.onBeforeTryTask(test, FIRST_TRY);
    },
  };
}

/** Call it before the project's set-up files. Call the result in the first `beforeAll`, to describe the loaded file. */
export async function prepareVitestFile(
  sandbox: VitestSandbox,
  file: TestFile,
  hooksOf: HooksOf,
  onLoop: boolean | undefined,
): Promise<(root: Suite) => LoadedFile> {
  const { vitest, global } = sandbox;
  const [prototype, functionOf] = await findRunner(sandbox);
  // Libraries are loaded by Node here, so a patch of a loaded one needs no mock to reach the test file.
  const modules: TestModules = {
    load: sandbox.createRequire(file.path),
    mock: (_, make) => make(),
    list: () => loadedModules(Reflect.get(global, '__vitest_worker__')),
  };
  const loop =
    onLoop &&
    HOST_KEY in global &&
    new TestFileLoop(global, (slot) => followVitestMocks(vitest.vi as never, global, slot));
  const hasPage = loop ? loop.prepareLibraries(file.path, modules) : false;
  return (root) => {
    const listed = new Map(
      testsInSuite(root).map((test) => [test, listTest(test, titlesOf(test).join(' '), test.timeout)]),
    );
    const takeOver: LoadedFile['takeOver'] = (run) => {
      if (!loop || !hasPage) return;
      const playable = loop.loadPlayer(modules.load);
      const hooks = new Map<Suite, SuiteHooks>();
      for (const suite of new Set([...listed.keys()].flatMap(suitesOf))) {
        const { beforeEach, afterEach } = hooksOf(suite);
        // The file's first hook is our environment's, which ends any run that outlives its test.
        hooks.set(suite, { beforeEach: beforeEach.splice(suite === root ? 1 : 0), afterEach: afterEach.splice(0) });
        suite.concurrent = false;
      }
      for (const test of listed.keys()) Object.assign(test, { concurrent: false, repeats: 0 });
      prototype.runTask = function (test) {
        return run(playable(listed.get(test) as ListedTest, runnersTest(test, functionOf(test), this, hooks)));
      };
    };
    const follow: LoadedFile['follow'] = (listener) => {
      hooksOf(root).beforeEach.unshift(({ task, onTestFinished }) => {
        const test = listed.get(task as Test) as ListedTest;
        listener(test, 'start');
        onTestFinished(() => listener(test, 'end'));
      });
    };
    return { ...file, tests: [...listed.values()], hasPage, takeOver, follow };
  };
}
