import { join } from 'node:path';
import type { Config } from '@jest/types';
import { escapeRegExp } from '../patterns';
import type { PluginPlan } from '../worker-plugin';

const SETUP = join(__dirname, 'plugin-setup.js');
const HOOKS = join(__dirname, 'plugin-hooks.js');

const exactly = (path: string): string => `^${escapeRegExp(path)}$`;

/** One of Jest's projects, changed so that a plugin is loaded into each of its test files. */
export function withPlugin(config: Config.ProjectConfig, index: number, plan: PluginPlan): Config.ProjectConfig {
  const done = plan.done.filter(({ project }) => project === index);
  return Object.freeze({
    ...config,
    globals: { ...config.globals, __INTERLEAVE_PROJECT__: index },
    setupFiles: [SETUP, ...config.setupFiles],
    setupFilesAfterEnv: [HOOKS, ...config.setupFilesAfterEnv],
    testLocationInResults: true,
    testPathIgnorePatterns: [...config.testPathIgnorePatterns, ...done.map(({ path }) => exactly(path))],
    transformIgnorePatterns: [...config.transformIgnorePatterns, `^${escapeRegExp(join(__dirname, '..', '..'))}`],
  });
}

function selected({ paths, pattern }: PluginPlan): Partial<Config.GlobalConfig> {
  if (!paths) return {};
  return {
    runTestsByPath: true,
    nonFlagArgs: paths,
    findRelatedTests: false,
    onlyChanged: false,
    onlyFailures: false,
    shard: undefined,
    ...(pattern && { testNamePattern: pattern }),
  };
}

/** Makes every test run, and keeps Jest from writing snapshots, coverage or reports into the project. */
export function readOnly(config: Config.GlobalConfig): Config.GlobalConfig {
  return {
    ...config,
    bail: 0,
    collectCoverage: false,
    forceExit: true,
    json: false,
    notify: false,
    outputFile: undefined,
    reporters: [],
    testResultsProcessor: undefined,
    updateSnapshot: 'none',
    watch: false,
    watchAll: false,
  };
}

export function forPlugin(config: Config.GlobalConfig, plan: PluginPlan): Config.GlobalConfig {
  return { ...readOnly(config), ...selected(plan) };
}
