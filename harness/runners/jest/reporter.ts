import type { Test, TestResult } from '@jest/test-result';
import { outcomeOf } from './outcome';
import { addToJournal, PROJECT_GLOBAL, type TestFile } from './recordings';

function fileOf({ path, context: { config } }: Test): TestFile {
  const name = config.displayName as string | { name: string } | undefined;
  return {
    project: Number(config.globals[PROJECT_GLOBAL]),
    projectName: typeof name === 'object' ? name.name : name,
    path,
  };
}

// Older Jests do not look for a default export.
export = class RecordReporter {
  readonly directory: string;

  constructor(_config: unknown, { directory }: { directory: string }) {
    this.directory = directory;
  }

  onTestStart(test: Test): void {
    addToJournal(this.directory, fileOf(test));
  }

  onTestResult(test: Test, result: TestResult): void {
    addToJournal(this.directory, { ...fileOf(test), outcome: outcomeOf(result) });
  }
};
