// Runs before each test file under a target or a plugin, ahead of the project's set-up files and outside any sandbox.
import { chosenTarget } from '../targets/target';
import { readPlan, startPlugin, type WorkerPlugin } from '../worker-plugin';
import type { InWorker } from './api';
import { redirectNode } from './node-redirect';
import { findHooks, type HooksOf, testsInSuite, titlesOf } from './tasks';
import { prepareVitestFile, type VitestSandbox } from './test-file';

function followTests({ beforeEach }: typeof InWorker, plugin: WorkerPlugin, hooksOf: HooksOf): void {
  const end = (): void => plugin.end?.();
  beforeEach(({ task }) => {
    // Concurrent tests overlap, so we could not tell which of them caused a render.
    if (task.concurrent) return;
    plugin.begin?.(titlesOf(task).join(' '));
    // A record ends before the first hook that cleans up. A setting decides from which end Vitest runs the
    // hooks, so ours stands at both.
    const { afterEach } = hooksOf(task.suite ?? task.file);
    if (afterEach[0] === end) return;
    afterEach.splice(0, afterEach.length, end, ...afterEach.filter((hook) => hook !== end), end);
  });
}

export async function setUp(sandbox: VitestSandbox, root: string, project: number): Promise<void> {
  const { vitest, global } = sandbox;
  const [target, plan] = [chosenTarget(), readPlan()];
  if (target) redirectNode(target, root);
  if (!plan) return;
  const file = { project, path: vitest.expect.getState().testPath as string };
  const { plugin, join, allowTimeouts } = startPlugin(global, sandbox.createRequire(file.path));
  join(file, false);
  // From Vitest 4.1 a hook is not given its suite.
  const worker = Reflect.get(global, '__vitest_worker__');
  vitest.beforeAll(() =>
    allowTimeouts([worker.config.hookTimeout, ...testsInSuite(worker.current).map(({ timeout }) => timeout)]),
  );
  const hooksOf = await findHooks(vitest, sandbox.importModule);
  followTests(vitest, plugin, hooksOf);
  if (!plugin.loaded) return;
  const describe = await prepareVitestFile(sandbox, file, hooksOf, plan.onLoop);
  vitest.beforeAll(() => plugin.loaded?.(describe(worker.current)));
}
