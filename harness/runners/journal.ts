// How Jest's processes tell the command what happened: through files in the directory that INTERLEAVE_OUTCOME names.
import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { TestResult } from '@jest/test-result';

const FILES = 'files.json';
const PROBLEMS = 'problems.jsonl';

export interface TestOutcome {
  title: string;
  /** The titles of its `describe` blocks, outermost first. */
  groups: string[];
  status: 'passed' | 'failed' | 'skipped';
  failures: string[];
  /** Known when Jest's `testLocationInResults` is on. */
  line?: number;
  /** More than one under `jest.retryTimes`. */
  attempts?: number;
}

export interface FileOutcome {
  path: string;
  /** Why the file failed outside any test, as when it does not load. */
  error?: string;
  tests: TestOutcome[];
}

export interface Outcome {
  /** Absent if Jest ended without running tests. */
  files?: FileOutcome[];
  /** Faults in the set-up, such as a companion that could not be installed. */
  problems: string[];
}

export function outcomeOf(file: TestResult): FileOutcome {
  return {
    path: file.testFilePath,
    error: file.testExecError && (file.failureMessage || file.testExecError.message || 'The file failed to run.'),
    tests: file.testResults.map(({ title, ancestorTitles, status, failureMessages, location, invocations }) => ({
      title,
      groups: ancestorTitles,
      status: status === 'passed' || status === 'failed' ? status : 'skipped',
      failures: failureMessages,
      line: location?.line,
      attempts: invocations,
    })),
  };
}

export function recordFiles(files: readonly FileOutcome[]): void {
  const directory = process.env.INTERLEAVE_OUTCOME;
  if (directory) writeFileSync(join(directory, FILES), JSON.stringify(files));
}

export function recordProblem(message: string): void {
  const directory = process.env.INTERLEAVE_OUTCOME;
  if (directory) appendFileSync(join(directory, PROBLEMS), `${JSON.stringify(message)}\n`);
}

export function readJsonLines<Line>(file: string): Line[] {
  const lines = existsSync(file) ? readFileSync(file, 'utf8').split('\n') : [];
  // What follows the last line break is nothing, or half a line from a process that was killed.
  return lines.slice(0, -1).map((line) => JSON.parse(line));
}

export function readOutcome(directory: string): Outcome {
  const files = join(directory, FILES);
  return {
    files: existsSync(files) ? JSON.parse(readFileSync(files, 'utf8')) : undefined,
    problems: [...new Set(readJsonLines<string>(join(directory, PROBLEMS)))],
  };
}
