import type { Recorded } from './recording';

/** One test on one target. */
export interface PlayedTest {
  /** Its title, after those of its `describe` blocks. */
  name: string;
  line?: number;
  status: 'passed' | 'failed' | 'skipped';
  failure?: string;
  /** Empty if the test never started. */
  parts: Recorded[];
}

export interface PlayedFile {
  project: number;
  projectName?: string;
  path: string;
  /** Why the file failed outside any test, as when it does not load. */
  error?: string;
  /** Reads the tests from disk: a suite's recordings may not fit in memory together. */
  read(): PlayedTest[];
}
