import type { InWorker } from './api';

export type HooksOf = (suite: InWorker.RunnerTestSuite) => { afterEach: unknown[] };

export function titlesOf(task: InWorker.RunnerTestCase | InWorker.RunnerTestSuite): string[] {
  return [...(task.suite ? titlesOf(task.suite) : []), task.name];
}

/** Vitest 4.1 moved the function, and 5 has no older entry: Vite would refuse a file that names it in an `import()`. */
export async function findHooks(
  vitest: object,
  importOlder: (name: string) => Promise<{ getHooks: HooksOf }>,
): Promise<HooksOf> {
  return Reflect.get(vitest, 'TestRunner')?.getSuiteHooks ?? (await importOlder('vitest/suite')).getHooks;
}
