// What a runner tells a plugin of a file's tests, and how it lets the plugin play them.
import type { ReplySchedule, TestRunOptions, TestRunWithErrors } from '../scenario/existing-test/types';
import type { TestFile } from './runner';

export interface ListedTest {
  /** Its title, after those of its `describe` blocks. */
  name: string;
  timeoutMs: number;
  skip(): void;
}

export interface PlayableTest {
  listed: ListedTest;
  /** Plays the test on the loop. Before each run, mocks and snapshots are put back as they were before the first. */
  play(schedule: ReplySchedule, options?: TestRunOptions): Promise<TestRunWithErrors>;
  /** Runs the test with its hooks in real time, as its runner would. */
  runPlainly(): Promise<void>;
  /** Why the test cannot be put on the loop, where that is known beforehand. */
  obstacle?: string;
}

export interface LoadedFile extends TestFile {
  /** All tests of the file, in the order in which the runner reports them. */
  tests: ListedTest[];
  /** False in a Node environment, and in a project with no React. */
  hasPage: boolean;
  /** Has the runner call `run` in place of each test and its hooks, one at a time and with no time limit. It needs `onLoop`. */
  takeOver(run: (test: PlayableTest) => Promise<void>): void;
  /** Tells `listener` when each test starts and ends, and leaves the tests to the runner. */
  follow(listener: (test: ListedTest, event: 'start' | 'end') => void): void;
}
