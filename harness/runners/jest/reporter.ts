import type { AggregatedResult, Test, TestResult } from '@jest/test-result';
import type { Config } from '@jest/types';
import { addToJournal } from '../journal';
import type { TestFile } from '../runner';

// Older Jests do not look for a default export.
export = class JournalReporter {
  /** Set by the launcher, in whose process reporters run. */
  static projects: Config.ProjectConfig[] = [];

  onRunStart(): void {
    addToJournal('start');
  }

  onTestStart(test: Test): void {
    addToJournal(this.fileOf(test));
  }

  onTestResult(test: Test, { testExecError, failureMessage, testResults }: TestResult): void {
    addToJournal({
      ...this.fileOf(test),
      error: testExecError && (failureMessage || testExecError.message || 'The file failed to run.'),
      tests: testResults.map(({ title, ancestorTitles, status, failureMessages, location, invocations }) => ({
        title,
        groups: ancestorTitles,
        status: status === 'passed' || status === 'failed' ? status : 'skipped',
        failures: failureMessages,
        line: location?.line,
        attempts: invocations,
      })),
    });
  }

  onRunComplete(_contexts: unknown, results: AggregatedResult): void {
    if (results.numTotalTestSuites > 0) addToJournal('complete');
  }

  fileOf({ path, context: { config } }: Test): TestFile {
    const name = config.displayName as string | { name: string } | undefined;
    const projectName = typeof name === 'object' ? name.name : name;
    return { project: JournalReporter.projects.indexOf(config), projectName, path };
  }
};
