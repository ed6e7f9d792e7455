// How a command gets its own code, a plugin, into the process of each test file.
import type { Target } from '../trace/types';
import { Channel } from './channel';
import { FILE_HANGS, FileLog } from './file-log';
import type { TestFile } from './runner';
import type { Selection } from './selection';
import { chosenTarget, type InstalledTarget, traceTarget } from './targets/target';
import type { LoadedFile } from './test-file';
import { allowTimeouts, watchFile } from './watchdog';

export const PLAN_TOPIC = 'plan';
export const PLUGIN_KEY = Symbol.for('react-interleave.plugin');
/** Marks one of our own listeners for `error`, so that it is not taken as a sign that the test handles the error. */
export const ONLY_WATCHES = Symbol.for('react-interleave.only-watches');

export type { Selection };

export interface PluginPlan extends Selection {
  /** The path of a module whose default export takes a `PluginContext` and gives a `WorkerPlugin`. */
  module: string;
  /** Any JSON. The plugin gets it as `PluginContext.settings`. */
  settings?: unknown;
  /** Whether to install the event loop in each file's window, as `LoadedFile.takeOver` needs. */
  onLoop?: boolean;
  /** The files that already have an outcome, and are not run again. */
  done: TestFile[];
}

/** What a plugin is given in each test file, before any of the project's code has loaded. */
export interface PluginContext<Settings = unknown> {
  /** The test's global object. It has no DOM in a Node environment. */
  global: typeof globalThis;
  target: Target;
  settings: Settings;
  /** Requires a module as the test file would, with no mock. */
  load(request: string): unknown;
  /** Sends JSON to the command. Call it once for each `begin`, with that name. */
  save(name: string, data: unknown): void;
}

/** A plugin is loaded outside the test's sandbox, so the project's mocks, mappers and module resets do not reach it. */
export interface WorkerPlugin {
  /** Called when the test environment has finished its own set-up. */
  join?(): void;
  /** Called before the project's first `beforeEach`. The name is the test's title after those of its `describe` blocks. */
  begin?(name: string): void;
  /** Called before the project's first `afterEach`, and maybe again after it. */
  end?(): void;
  /** Called when the test file has loaded and no test or hook has run. Under Jest, this needs jest-circus. */
  loaded?(file: LoadedFile): void;
}

export function readPlan(): PluginPlan | undefined {
  return new Channel<PluginPlan>(PLAN_TOPIC).read()[0];
}

/** A plugin as its runner holds it. */
export interface StartedPlugin {
  plugin: WorkerPlugin;
  /**
   * Call it once the environment is set up. Only then does Jest tell which file is being loaded. `mayIdle` says whether
   * the process may be kept for another file, and wait for that, if this one fails to load.
   */
  join(file: TestFile, mayIdle: boolean): void;
  allowTimeouts: typeof allowTimeouts;
}

/** Loads the command's plugin. The result is also left on `global`, under `PLUGIN_KEY`. */
export function startPlugin(global: typeof globalThis, load: PluginContext['load']): StartedPlugin {
  const { module, settings } = readPlan() as PluginPlan;
  let log: FileLog<unknown>;
  watchFile(undefined);
  const context: PluginContext = {
    global,
    // Only a plugin that was started on a target reads it.
    get target() {
      return traceTarget(chosenTarget() as InstalledTarget);
    },
    settings,
    load,
    save: (key, data) => log.send({ event: 'end', key, data }),
  };
  const plugin: WorkerPlugin = require(module).default(context);
  const join: StartedPlugin['join'] = (file, mayIdle) => {
    log = new FileLog(file);
    // Jest before 30 gives a file whose worker was killed to another worker.
    if (log.history().hangs) throw new Error(FILE_HANGS);
    watchFile(file, mayIdle);
    log.send({ event: 'load' });
    plugin.join?.();
  };
  const value = { plugin, join, allowTimeouts };
  Object.defineProperty(global, PLUGIN_KEY, { value, configurable: true });
  return value;
}
