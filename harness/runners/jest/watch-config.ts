import { join } from 'node:path';
import type { Config } from '@jest/types';
import { PROJECT_GLOBAL, readSelection } from './recordings';
import { escapeRegExp } from './target-config';

const SETUP = join(__dirname, 'record-setup.js');
const HOOKS = join(__dirname, 'record-hooks.js');

const exactly = (path: string): string => `^${escapeRegExp(path)}$`;

/** One of Jest's projects, changed so that its tests are recorded. */
export function withRecorder(config: Config.ProjectConfig, index: number, directory: string): Config.ProjectConfig {
  const done = readSelection(directory).done?.filter(({ project }) => project === index) ?? [];
  return Object.freeze({
    ...config,
    globals: { ...config.globals, [PROJECT_GLOBAL]: index },
    setupFiles: [SETUP, ...config.setupFiles],
    setupFilesAfterEnv: [HOOKS, ...config.setupFilesAfterEnv],
    testLocationInResults: true,
    testPathIgnorePatterns: [...config.testPathIgnorePatterns, ...done.map(({ path }) => exactly(path))],
    transformIgnorePatterns: [...config.transformIgnorePatterns, exactly(SETUP), exactly(HOOKS)],
  });
}

function selected(directory: string): Partial<Config.GlobalConfig> {
  const selection = readSelection(directory);
  if (!selection.paths) return {};
  return {
    runTestsByPath: true,
    nonFlagArgs: selection.paths,
    findRelatedTests: false,
    onlyChanged: false,
    onlyFailures: false,
    shard: undefined,
    ...(selection.pattern && { testNamePattern: selection.pattern }),
  };
}

/** Every test runs, and nothing is written into the project: no snapshot, no coverage, no report of its reporters. */
export function forRecording(config: Config.GlobalConfig, directory: string): Config.GlobalConfig {
  return {
    ...config,
    bail: 0,
    collectCoverage: false,
    forceExit: true,
    json: false,
    notify: false,
    outputFile: undefined,
    reporters: [[require.resolve('./record-reporter'), { directory }]],
    testResultsProcessor: undefined,
    updateSnapshot: 'none',
    watch: false,
    watchAll: false,
    ...selected(directory),
  };
}
