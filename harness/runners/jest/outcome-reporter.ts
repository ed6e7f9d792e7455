import type { AggregatedResult } from '@jest/test-result';
import { outcomeOf, recordFiles } from './outcome';

// Older Jests do not look for a default export.
export = class OutcomeReporter {
  onRunComplete(_contexts: unknown, results: AggregatedResult): void {
    if (results.numTotalTestSuites > 0) recordFiles(results.testResults.map(outcomeOf));
  }
};
