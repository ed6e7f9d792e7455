import { isMainThread } from 'node:worker_threads';
import type { Site } from '../report/diagnosis/types';
import type { TracePageOptions } from '../report/page';
import { InterleaveError } from '../trace/interleave-error';
import type { Trace } from '../trace/types';
import { variablesBehind } from './closed-over';
import { HOST_KEY } from './host-key';
import { evaluateInCaller } from './inspector';
import { verifyCheckpoint } from './loop/checkpoint';
import { verifyClock } from './loop/clock';
import { installNetwork } from './network/install';
import type { Recording } from './network/recording';
import type { PackageLoader } from './package-loader';
import type { Page, PageOptions } from './page';
import type { RunListener } from './run-listener';
import { shortenComputedStyle } from './shortcuts/computed-style';
import { shortenDispatch } from './shortcuts/dispatch';
import { jsdomOf } from './shortcuts/jsdom-copy';
import { shortenSelectors } from './shortcuts/selectors';
import { installBinaryWork } from './window/binary';
import { type DevTools, installDevToolsHook } from './window/devtools-hook';
import { supplyDialog } from './window/dialog';
import { holdEarlierTimers, sleepInRealTime } from './window/earlier-timers';
import { closeNetworkInRuns } from './window/escapes';
import { supplyHandlerProperties } from './window/handler-properties';
import type { BrowserWindow } from './window/jsdom-internals';
import { followLazyComponents } from './window/lazy-components';
import { patchListeners } from './window/listeners';
import { deliverEarlierMessages, installMessages } from './window/messages';
import { countPromises } from './window/microtask-bound';
import { installMissingGlobals } from './window/missing-globals';
import { patchHistory, standInForPostMessage } from './window/navigation';
import { supplyLayoutMethods } from './window/no-layout';
import { standInForNode } from './window/node-work';
import { noteActiveListeners } from './window/passive';
import { markSchedulersReads } from './window/scheduler-clock';
import { noteBuiltInGlobals } from './window/shared-globals';
import { installStandIns } from './window/stand-ins';
import { followFrameWindows, patchTimestamps, standInForUserTiming } from './window/timestamps';
import { verifyJsdom } from './window/verify-jsdom';

const realSetTimeout = setTimeout;
const MAX_IMPORT_POLLS = 30_000;

/** The module loader of a runner that loads modules in real time, as Vitest does. */
export interface ModuleLoader {
  /** Makes the project's modules load anew, until the result is called. */
  isolate(): () => void;
  /** Whether `isolate` makes this file load anew. A package that is left to Node loads only once. */
  reloads(file: string): boolean;
  /** How many modules have been loaded. */
  count(): number;
  /** How many modules are still loading. */
  loading(): number;
}

let classesArePatched = false;

/**
 * Patches jsdom itself. Its classes are shared by all its windows, so they are patched once. The shortcuts, which give
 * jsdom's own results faster during a run, must lie beneath all other patches.
 */
function patchJsdom(window: BrowserWindow): void {
  const load = jsdomOf(window);
  if (load) shortenComputedStyle(window, load);
  if (classesArePatched) return;
  classesArePatched = true;
  if (load) for (const shorten of [shortenSelectors, shortenDispatch]) shorten(window, load);
  patchListeners(window);
  patchHistory(window);
  patchTimestamps(window);
}

/** Node ignores a change of `TZ` in a worker thread, and the run would silently depend on the machine. */
function assertTimeZone(wanted: string): void {
  if (isMainThread || wanted === 'system') return;
  const [own, asked] = [undefined, wanted].map((timeZone) => Intl.DateTimeFormat('en', { timeZone }).resolvedOptions());
  if (own?.timeZone === asked?.timeZone) return;
  throw new InterleaveError(
    `A run in a worker thread cannot change the time zone from ${own?.timeZone} to ${wanted}. Start the tests with ` +
      `TZ=${wanted}, or run them in processes (Vitest's pool: 'forks'), or give the option timeZone: 'system'.`,
  );
}

/** File access on behalf of a test file. It runs outside the sandbox, so a project's mock of `fs` cannot affect it. */
export interface HostServices extends PackageLoader {
  saveTracePage(path: string, trace: Trace, options: TracePageOptions): void;
  /** The text of a source file, and the lines around a site. Both are undefined if the file cannot be read. */
  readSource(path: string): string | undefined;
  codeFrameAt(site: Site): string | undefined;
  filesOfFunctions(functions: object[]): string[];
  saveJson(path: string, value: unknown): void;
  /** Reads a HAR file, once for all runs unless it changes. */
  readHar(path: string): Recording;
  /** Reads an app's page. The path is from the working directory. */
  readHtml(path: string): string;
}

/**
 * Resets the runner's state for a test, such as its snapshot counters and its timeout, while a search runs the test
 * many times.
 */
export interface Repeater {
  beginRun(): void;
  /** The assertions that have failed without a throw. */
  takeFailures(): unknown[];
  end(): void;
}

export interface RunHandle {
  /** Ends the run from outside. Resolves, once the page is clean, to what the scenario was doing. */
  abandon(): Promise<string>;
}

/**
 * What a test runner's environment installs on the window before any module loads. It lives outside
 * the test file's sandbox, so the project's mocks and mappers never reach it.
 */
export class Host {
  readonly devTools: DevTools;
  /** The run in progress. */
  run: RunHandle | undefined;
  /** The path of the test file, from before it loads. */
  testFile: string | undefined;
  /** The running test, during its hooks too: its name after those of its `describe` blocks, and its file's path. */
  test: { name: string; file: string } | undefined;
  onTrace: ((trace: Trace) => void) | undefined;
  /** Set by `interleave upgrade`. */
  runListener: RunListener | undefined;
  /** Overrides the option of that name in every run, for `--compare-act`. */
  scheduling: 'act' | undefined;
  /** Called once the test file has loaded, before the runner can reset its modules. */
  readonly afterLoad: (() => void)[] = [];
  modules: ModuleLoader | undefined;
  /**
   * Used when `modules` is undefined. It is the path of a module that exports `isolateModules`, which must be loaded
   * inside the test's sandbox.
   */
  isolator = '';
  repeater: (() => Repeater) | undefined;
  /**
   * Defined during a run. It starts one of the test's own waits, such as `vi.waitFor`, which polls with the window's
   * timers.
   */
  waitInRun: (<T>(start: () => Promise<T>) => Promise<T>) | undefined;
  /** Resolves when no task from before the run is left. */
  readonly quiet = deliverEarlierMessages;
  /** Waits in real time, for a scenario that awaits something outside the run. */
  readonly sleep = sleepInRealTime;
  readonly variablesBehind = variablesBehind;
  private printError: unknown;
  /** How many modules were loading when the run began. A test file that starts a run while it loads is one of them. */
  private loadingBeforeRun = 0;

  constructor(
    readonly window: BrowserWindow,
    readonly services: HostServices,
  ) {
    verifyClock();
    verifyJsdom(window);
    patchJsdom(window);
    this.devTools = installDevToolsHook(window);
    installMissingGlobals(window);
    installMessages(window);
    installNetwork(window);
    holdEarlierTimers(window);
    standInForNode();
    installBinaryWork(window);
    closeNetworkInRuns();
    countPromises(window);
    noteActiveListeners(window);
    standInForPostMessage(window);
    supplyDialog(window);
    supplyHandlerProperties(window);
    standInForUserTiming(window);
    followFrameWindows(window);
    supplyLayoutMethods(window);
    markSchedulersReads(window);
    installStandIns(window);
    followLazyComponents();
    noteBuiltInGlobals(window);
    Object.defineProperty(window, HOST_KEY, { value: this, configurable: true });
  }

  /** Call it once the runner has put its console in place, and any set-up file that it runs first has run. */
  async ready(): Promise<void> {
    await verifyCheckpoint();
    this.printError = this.window.console.error;
    installStandIns(this.window);
  }

  openPage(options: PageOptions): Page {
    assertTimeZone(options.timeZone);
    this.loadingBeforeRun = this.modules?.loading() ?? 0;
    // Loaded here, so that a test file with no run does not pay for user-event.
    const module: typeof import('./page') = require('./page');
    return new module.Page(this.window, this.printError, options);
  }

  /** Resolves when every `import()` of the run has its module, so that the run does not depend on how long that takes. */
  async imported(): Promise<void> {
    for (let polls = 0; (this.modules?.loading() ?? 0) > this.loadingBeforeRun; polls++) {
      if (polls === MAX_IMPORT_POLLS) {
        throw new InterleaveError(
          'A module that the run imports never finished loading. If it has a top-level await, import it before the run.',
        );
      }
      // This does not use `sleep`, because that lets timers from before the run fire.
      await new Promise((resolve) => realSetTimeout(resolve, 1));
    }
  }

  /** Ends a run that has outlived its test or hook, and gives the error to fail that with. */
  async stopRun(testFailed: boolean): Promise<InterleaveError | undefined> {
    const doing = await this.run?.abandon();
    if (!doing) return undefined;
    const cause = testFailed
      ? `The run was stopped with its test, while ${doing}.`
      : 'The test ended before its run did. Return or await the promise of simulate(…).';
    return Object.assign(new InterleaveError(cause), { stack: `InterleaveError: ${cause}` });
  }

  evaluateInCaller(expression: string, enter: (pause: () => null) => void): unknown {
    return evaluateInCaller(this.window, expression, enter);
  }

  /** Writes a line to the process's own stderr. A runner may hold back `console` until the file ends. */
  progress(line: string): void {
    process.stderr.write(`${line}\n`);
  }
}
