// Runs before each test file under a target or a plugin, ahead of the project's set-up files and outside any sandbox.
import { chosenTarget } from '../targets/target';
import { readPlan, startPlugin, type WorkerPlugin } from '../worker-plugin';
import type { InWorker } from './api';
import { redirectNode } from './node-redirect';
import { findHooks, type HooksOf, titlesOf } from './tasks';
import { prepareVitestFile } from './test-file';

/** What the set-up file has, from inside the test's world. */
interface Inside {
  vitest: typeof InWorker;
  global: typeof globalThis;
  createRequire(path: string): NodeJS.Require;
  importModule: Parameters<typeof findHooks>[1];
  root: string;
  project: number;
}

function followTests({ beforeEach }: typeof InWorker, plugin: WorkerPlugin, hooksOf: HooksOf): void {
  const end = (): void => plugin.end();
  beforeEach(({ task }) => {
    // They overlap, so nothing that happens could be told to be one test's.
    if (task.concurrent) return;
    plugin.begin(titlesOf(task).join(' '), task.file.filepath);
    // A record ends before the first hook that cleans up. Which end goes first is a setting.
    const { afterEach } = hooksOf(task.suite ?? task.file);
    if (afterEach[0] === end) return;
    afterEach.splice(0, afterEach.length, end, ...afterEach.filter((hook) => hook !== end), end);
  });
}

export async function setUp({ vitest, global, createRequire, importModule, root, project }: Inside): Promise<void> {
  const [target, plan] = [chosenTarget(), readPlan()];
  if (target) redirectNode(target, root);
  if (!plan) return;
  const plugin = startPlugin(global, createRequire(vitest.expect.getState().testPath as string), project);
  plugin.join();
  followTests(vitest, plugin, await findHooks(vitest, importModule));
  if (!plugin.loaded) return;
  const describe = await prepareVitestFile(
    { vitest, global, createRequire, importModule, project },
    plan.onLoop === true,
  );
  // From Vitest 4.1 the hook is not given its suite.
  vitest.beforeAll(() => plugin.loaded?.(describe(Reflect.get(global, '__vitest_worker__').current)));
}
