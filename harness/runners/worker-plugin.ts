// How a command's own code gets into each test file's process, and what it sees gets back: by files in INTERLEAVE_PLUGIN.
import { createHash } from 'node:crypto';
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Target } from '../trace/types';
import { keyOfFile, type TestFile } from './runner';
import { chosenTarget, type InstalledTarget, traceTarget } from './targets/target';
import type { LoadedFile } from './test-file';

export const PLAN_FILE = 'plan.json';
export const PLUGIN_KEY = Symbol.for('react-interleave.plugin');
/** Marks a listener for `error` that does not stand for the test's having handled it. */
export const ONLY_WATCHES = Symbol.for('react-interleave.only-watches');

/** What is left out selects as the user's own arguments do. */
export interface Selection {
  paths?: string[];
  /** For the names of tests. */
  pattern?: string;
}

export interface PluginPlan extends Selection {
  /** The path of a module whose default export takes a `PluginContext` and gives a `WorkerPlugin`. */
  module: string;
  /** Any JSON, for that module. */
  settings?: unknown;
  /** Readies each file's window for `LoadedFile.takeOver`. */
  onLoop?: boolean;
  /** Files to pass over. */
  done: TestFile[];
}

/** A test file, before any of the project's code has loaded. */
export interface PluginContext<Settings = unknown> {
  /** It has no DOM in a Node environment. */
  global: typeof globalThis;
  target: Target;
  settings: Settings;
  /** Requires a module as the test file would, with no mock. */
  load(request: string): unknown;
  /** Sends JSON to the command. Call it once for each `begin`, with that name. */
  save(name: string, data: unknown): void;
}

/** It lives where the project's mocks, mappers and module resets do not reach. */
export interface WorkerPlugin {
  /** The environment has finished its own set-up. */
  join(): void;
  /** Before the project's first `beforeEach`. The name is the test's title after those of its `describe` blocks. */
  begin(name: string, path: string): void;
  /** Before the project's first `afterEach`, and maybe again later. */
  end(): void;
  /** The test file has loaded, and no test or hook has run. Under Jest, only with jest-circus. */
  loaded?(file: LoadedFile): void;
}

export function readPlan(): PluginPlan | undefined {
  const directory = process.env.INTERLEAVE_PLUGIN;
  return directory ? JSON.parse(readFileSync(join(directory, PLAN_FILE), 'utf8')) : undefined;
}

export function dataFile(directory: string, file: TestFile): string {
  return join(directory, `${createHash('sha256').update(keyOfFile(file)).digest('hex').slice(0, 32)}.jsonl`);
}

/** Leaves the command's plugin on `global`, under `PLUGIN_KEY`. */
export function startPlugin(global: typeof globalThis, load: PluginContext['load'], project: number): WorkerPlugin {
  const directory = process.env.INTERLEAVE_PLUGIN as string;
  const { module, settings } = readPlan() as PluginPlan;
  let file = '';
  const save: PluginContext['save'] = (name, data) => appendFileSync(file, `${JSON.stringify([name, data])}\n`);
  const context: PluginContext = {
    global,
    // Only a plugin that was started on a target reads it.
    get target() {
      return traceTarget(chosenTarget() as InstalledTarget);
    },
    settings,
    load,
    save,
  };
  const plugin: WorkerPlugin = require(module).default(context);
  const begin: WorkerPlugin['begin'] = (name, path) => {
    plugin.begin(name, path);
    file = dataFile(directory, { project, path });
  };
  const loaded = (testFile: LoadedFile): void => {
    file = dataFile(directory, testFile);
    plugin.loaded?.(testFile);
  };
  const value: WorkerPlugin = {
    join: () => plugin.join(),
    begin,
    end: () => plugin.end(),
    loaded: plugin.loaded && loaded,
  };
  Object.defineProperty(global, PLUGIN_KEY, { value, configurable: true });
  return value;
}
