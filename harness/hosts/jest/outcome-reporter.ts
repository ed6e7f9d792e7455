import type { AggregatedResult, TestResult } from '@jest/test-result';
import { type FileOutcome, recordFiles } from './outcome';

function outcomeOf(file: TestResult): FileOutcome {
  return {
    path: file.testFilePath,
    error: file.testExecError && (file.failureMessage || file.testExecError.message || 'The file failed to run.'),
    tests: file.testResults.map(({ title, ancestorTitles, status, failureMessages }) => ({
      title,
      groups: ancestorTitles,
      status: status === 'passed' || status === 'failed' ? status : 'skipped',
      failures: failureMessages,
    })),
  };
}

export default class OutcomeReporter {
  onRunComplete(_contexts: unknown, results: AggregatedResult): void {
    if (results.numTotalTestSuites > 0) recordFiles(results.testResults.map(outcomeOf));
  }
}
