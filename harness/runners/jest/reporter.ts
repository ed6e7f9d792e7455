import type { AggregatedResult, Test, TestResult } from '@jest/test-result';
import type { Config } from '@jest/types';
import { addResult } from '../results-file';
import type { TestFile } from '../runner';

// Older Jests do not look for a default export.
export = class ResultsReporter {
  /** Set by the launcher, in whose process reporters run. */
  static projects: Config.ProjectConfig[] = [];

  onRunStart(): void {
    addResult('start');
  }

  onTestStart(test: Test): void {
    addResult(this.fileOf(test));
  }

  onTestResult(test: Test, { testExecError, failureMessage, testResults }: TestResult): void {
    addResult({
      ...this.fileOf(test),
      error: testExecError && (failureMessage || testExecError.message || 'The file failed to run.'),
      tests: testResults.map(({ title, ancestorTitles, status, failureMessages, location, invocations }) => ({
        title,
        groups: ancestorTitles,
        status: status === 'passed' || status === 'failed' ? status : 'skipped',
        failures: failureMessages,
        line: location?.line,
        attempts: invocations,
        wasRetried: (invocations ?? 1) > 1,
      })),
    });
  }

  onRunComplete(_contexts: unknown, results: AggregatedResult): void {
    if (results.numTotalTestSuites > 0) addResult('complete');
  }

  fileOf({ path, context: { config } }: Test): TestFile {
    const name = config.displayName as string | { name: string } | undefined;
    const projectName = typeof name === 'object' ? name.name : name;
    return { project: ResultsReporter.projects.indexOf(config), projectName, path };
  }
};
