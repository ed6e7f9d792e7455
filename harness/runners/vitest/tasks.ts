import type { InWorker } from './api';

export type SuiteHook = (context: InWorker.RunnerTestCase['context'], suite: InWorker.RunnerTestSuite) => unknown;
export type SuiteHooks = Record<'beforeEach' | 'afterEach', SuiteHook[]>;
export type HooksOf = (suite: InWorker.RunnerTestSuite) => SuiteHooks;

export function testsInSuite({ tasks }: InWorker.RunnerTestSuite): InWorker.RunnerTestCase[] {
  return tasks.flatMap((task) => (task.type === 'suite' ? testsInSuite(task) : task));
}

export function titlesOf(task: InWorker.RunnerTestCase | InWorker.RunnerTestSuite): string[] {
  return [...(task.suite ? titlesOf(task.suite) : []), task.name];
}

/**
 * Finds the function that gives a suite's hooks, which Vitest 4.1 moved. The older module is imported through a
 * variable, since Vitest 5 lacks it and Vite would refuse a file that names it in an `import()`.
 */
export async function findHooks(vitest: object, importOlder: (name: string) => Promise<unknown>): Promise<HooksOf> {
  return Reflect.get(vitest, 'TestRunner')?.getSuiteHooks ?? Object(await importOlder('vitest/suite')).getHooks;
}
