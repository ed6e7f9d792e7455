// How a command's own code gets into each test file's process, and what it sees gets back: by files in INTERLEAVE_WATCH.
import { createHash } from 'node:crypto';
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Target } from '../trace/types';
import { keyOfFile, type TestFile } from './runner';
import { chosenTarget, type InstalledTarget, traceTarget } from './targets/target';
import type { LoadedFile } from './test-file';

export const PLAN_FILE = 'plan.json';
export const WATCHER_KEY = Symbol.for('react-interleave.watcher');
/** Marks a listener for `error` that does not stand for the test's having handled it. */
export const ONLY_WATCHES = Symbol.for('react-interleave.only-watches');

/** What is left out selects as the user's own arguments do. */
export interface Selection {
  paths?: string[];
  /** For the names of tests. */
  pattern?: string;
}

export interface WatchPlan extends Selection {
  /** The path of a module whose export `watch` takes a `Watched` and gives a `Watcher`. */
  module: string;
  /** Any JSON, for that module. */
  settings?: unknown;
  /** Readies each file's window for `LoadedFile.takeOver`. */
  onLoop?: boolean;
  /** Files to pass over. */
  done: TestFile[];
}

/** A test file, before any of the project's code has loaded. */
export interface Watched<Settings = unknown> {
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
export interface Watcher {
  /** The environment has finished its own set-up. */
  join(): void;
  /** Before the project's first `beforeEach`. The name is the test's title after those of its `describe` blocks. */
  begin(name: string, path: string): void;
  /** Before the project's first `afterEach`, and maybe again later. */
  end(): void;
  /** The test file has loaded, and no test or hook has run. Under Jest, only with jest-circus. */
  loaded?(file: LoadedFile): void;
}

export function readPlan(): WatchPlan | undefined {
  const directory = process.env.INTERLEAVE_WATCH;
  return directory ? JSON.parse(readFileSync(join(directory, PLAN_FILE), 'utf8')) : undefined;
}

export function dataFile(directory: string, file: TestFile): string {
  return join(directory, `${createHash('sha256').update(keyOfFile(file)).digest('hex').slice(0, 32)}.jsonl`);
}

/** Leaves the command's watcher on `global`, under `WATCHER_KEY`. */
export function startWatcher(global: typeof globalThis, load: Watched['load'], project: number): Watcher {
  const directory = process.env.INTERLEAVE_WATCH as string;
  const { module, settings } = readPlan() as WatchPlan;
  let file = '';
  const save: Watched['save'] = (name, data) => appendFileSync(file, `${JSON.stringify([name, data])}\n`);
  const watched: Watched = {
    global,
    // Only a watcher that was started on a target reads it.
    get target() {
      return traceTarget(chosenTarget() as InstalledTarget);
    },
    settings,
    load,
    save,
  };
  const watcher: Watcher = require(module).watch(watched);
  const begin: Watcher['begin'] = (name, path) => {
    watcher.begin(name, path);
    file = dataFile(directory, { project, path });
  };
  const loaded = (testFile: LoadedFile): void => {
    file = dataFile(directory, testFile);
    watcher.loaded?.(testFile);
  };
  const value: Watcher = {
    join: () => watcher.join(),
    begin,
    end: () => watcher.end(),
    loaded: watcher.loaded && loaded,
  };
  Object.defineProperty(global, WATCHER_KEY, { value, configurable: true });
  return value;
}
