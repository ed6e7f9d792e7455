import { type DevTools, installDevToolsHook } from '../browser/devtools-hook';
import type { BrowserWindow } from '../browser/jsdom-internals';
import { patchListeners } from '../browser/listeners';
import { deliverEarlierMessages, installMessages } from '../browser/messages';
import { installMissingGlobals } from '../browser/missing-globals';
import { installStandIns } from '../browser/stand-ins';
import { verifyCheckpoint } from '../loop/checkpoint';
import { installNetwork } from '../network/install';
import type { Trace } from '../trace/types';
import { HOST_KEY } from './host-key';
import type { Page, PageOptions } from './page';
import type { Shelf } from './shelf';

const realSetTimeout = setTimeout;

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
  /** The running test, during its hooks too: its name after those of its `describe` blocks, and its file's path. */
  test: { name: string; file: string } | undefined;
  onTrace: ((trace: Trace) => void) | undefined;
  /** Overrides the option of that name in every run, for `--compare-act`. */
  scheduling: 'act' | undefined;
  /** Called once the test file has loaded, before the runner can reset its modules. */
  readonly afterLoad: (() => void)[] = [];
  private readonly printError: unknown;

  private constructor(
    readonly window: BrowserWindow,
    readonly shelf: Shelf,
  ) {
    this.printError = window.console.error;
    this.devTools = installDevToolsHook(window);
    patchListeners(window);
    installMissingGlobals(window);
    installMessages(window);
    installNetwork(window);
    installStandIns(window);
    Object.defineProperty(window, HOST_KEY, { value: this, configurable: true });
  }

  static async install(window: BrowserWindow, shelf: Shelf): Promise<Host> {
    await verifyCheckpoint();
    return new Host(window, shelf);
  }

  /** Resolves when no task from before the run is left. */
  quiet(): Promise<void> {
    return deliverEarlierMessages();
  }

  openPage(options: PageOptions): Page {
    // Loaded here, so that a test file with no run does not pay for user-event.
    const module: typeof import('./page') = require('./page');
    return new module.Page(this.window, this.printError, options);
  }

  /** Writes a line to the process's own stderr. A runner may hold back `console` until the file ends. */
  progress(line: string): void {
    process.stderr.write(`${line}\n`);
  }

  /** Waits in real time, for a scenario that awaits something outside the run. */
  sleep(ms: number): Promise<void> {
    return new Promise((resolve) => realSetTimeout(resolve, ms));
  }
}
