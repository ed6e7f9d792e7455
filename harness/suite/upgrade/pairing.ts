import type { FromAndTo } from './judge';
import type { PlayedFile, PlayedTest } from './played';

/** The name in the report for a file that fails outside its tests. */
export const WHOLE_FILE = '(the file itself)';

/** A file's tests, keyed by name and, where several share a name, by their position among those. */
export function testsOf(file: PlayedFile | undefined): Map<string, PlayedTest> {
  const seen = new Map<string, number>();
  const tests = new Map<string, PlayedTest>();
  for (const test of file?.read() ?? []) {
    seen.set(test.name, (seen.get(test.name) ?? 0) + 1);
    tests.set(`${seen.get(test.name)} ${test.name}`, test);
  }
  return tests;
}

/** The result of one test. If the file failed before it declared any test, each of its tests counts as failed. */
export function findTest(
  file: PlayedFile | undefined,
  tests: Map<string, PlayedTest>,
  key: string,
): PlayedTest | undefined {
  const name = key.slice(key.indexOf(' ') + 1);
  if (!file || (name !== WHOLE_FILE && (tests.size > 0 || !file.error))) return tests.get(key);
  return { name, status: file.error ? 'failed' : 'passed', failure: file.error, parts: [] };
}

/** The tests of one file on both targets, by key. A side is absent if that target has no such test. */
export function pairTests(files: FromAndTo<PlayedFile | undefined>): Map<string, FromAndTo<PlayedTest | undefined>> {
  const [from, to] = [testsOf(files.from), testsOf(files.to)];
  const keys = new Set([...from.keys(), ...to.keys()]);
  const failsAfterTests = (files.from?.error && from.size > 0) || (files.to?.error && to.size > 0);
  if (failsAfterTests || (keys.size === 0 && (files.from?.error || files.to?.error))) keys.add(`1 ${WHOLE_FILE}`);
  return new Map(
    [...keys].map((key) => [key, { from: findTest(files.from, from, key), to: findTest(files.to, to, key) }]),
  );
}
