// What a runner tells a plugin of a file's tests, and how it lets the plugin play them.
import type { ReplySchedule, TestRunOptions, TestRunWithErrors } from '../scenario/existing-test/types';

export interface ListedTest {
  /** Its title, after those of its `describe` blocks. */
  name: string;
  timeoutMs: number;
  skip(): void;
}

export interface PlayableTest {
  listed: ListedTest;
  /** Plays it on the loop. Each play finds mocks and snapshots as the first did. */
  play(schedule: ReplySchedule, options?: TestRunOptions): Promise<TestRunWithErrors>;
  /** Runs it with its hooks as the runner would. */
  runPlainly(): Promise<void>;
  /** Why it cannot be put on the loop, where that is known beforehand. */
  obstacle?: string;
}

export interface LoadedFile {
  path: string;
  project: number;
  /** All of them, in the order in which the runner reports them. */
  tests: ListedTest[];
  /** False in a Node environment, or with no React. */
  hasPage: boolean;
  /** From now on `run` stands for each test and its hooks, one at a time and with no time limit. Needs `onLoop`. */
  takeOver(run: (test: PlayableTest) => Promise<void>): void;
  /** Tells when each test starts and ends under the runner itself. */
  follow(listener: (test: ListedTest, event: 'start' | 'end') => void): void;
}
