import { type SuiteRequest, type WatchedFile, type WatchedTest, watchSuite } from '../../runners/watch-suite';
import type { Recorded } from './recording';

/** One test on one target: its own part, then each of its runs. It has none if it never started. */
export type PlayedTest = Omit<WatchedTest<never>, 'data'> & { parts: Recorded[] };

export type PlayedFile = WatchedFile<PlayedTest>;

export interface RecordSettings {
  /** For `Math.random`, which is otherwise left alone. */
  seed?: number;
}

export async function recordSuite(request: SuiteRequest, settings: RecordSettings = {}): Promise<PlayedFile[]> {
  const files = await watchSuite<Recorded[]>(request, { module: require.resolve('./watch'), settings });
  return files.map((file) => ({
    ...file,
    read: () => file.read().map(({ data = [], ...test }) => ({ ...test, parts: data })),
  }));
}
