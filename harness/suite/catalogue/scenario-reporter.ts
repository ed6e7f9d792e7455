// The reporter of the catalogue's Jest. It stores each performance as that ends, so that the command can show progress.
import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Test, TestResult } from '@jest/test-result';
import { outcomeOf } from '../../runners/jest/outcome';
import { OUTCOME_FILE } from './scenario-titles';

export default class ScenarioReporter {
  onTestResult({ context }: Test, result: TestResult): void {
    const path = join(context.config.testEnvironmentOptions.directory as string, OUTCOME_FILE);
    writeFileSync(`${path}.draft`, JSON.stringify(outcomeOf(result)));
    renameSync(`${path}.draft`, path);
  }
}
