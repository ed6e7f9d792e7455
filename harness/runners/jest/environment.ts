import { dirname } from 'node:path';
import type { Context } from 'node:vm';
import { TestEnvironment } from 'jest-environment-jsdom';
import { Host } from '../../browser/host';
import { followDynamicImports } from '../../browser/window/dynamic-import';
import type { BrowserWindow } from '../../browser/window/jsdom-internals';
import { installStandIns } from '../../browser/window/stand-ins';
import { createHostServices } from '../targets/package-loader';
import { type CircusEvent, type CircusState, fullNameOf } from './circus';
import { jestRepeater, stopStrayRuns } from './test-hooks';

type Arguments = ConstructorParameters<typeof TestEnvironment>;

/** jsdom, with the host that `simulate` needs. */
export default class InterleaveEnvironment extends TestEnvironment {
  private host: Host | undefined;
  private readonly testPath: string;
  private readonly stopStrayRuns: ReturnType<typeof stopStrayRuns>;

  constructor(config: Arguments[0], context: Arguments[1]) {
    super(config, context);
    this.testPath = context.testPath;
    // Jest runs `setupFiles` before `setup`, and those may load React.
    const window = this.global as unknown as BrowserWindow;
    this.host = new Host(window, createHostServices(this.getVmContext() as Context, dirname(this.testPath)));
    this.host.testFile = this.testPath;
    this.host.repeater = () => jestRepeater(window, this.moduleMocker as object);
    this.stopStrayRuns = stopStrayRuns(this.host);
    this.host.isolator = require.resolve('./fresh-modules');
  }

  override async setup(): Promise<void> {
    await super.setup();
    await this.host?.ready();
    followDynamicImports();
    const window = this.global as unknown as BrowserWindow;
    // Modules that load under Jest's fake timers capture those, so they need stand-ins too. The
    // legacy kind then puts back the functions that it saw before there were any.
    for (const timers of [this.fakeTimers, this.fakeTimersModern]) {
      if (!timers) continue;
      for (const name of ['useFakeTimers', 'useRealTimers'] as const) {
        const switchTimers: (...args: never[]) => void = timers[name].bind(timers);
        timers[name] = (...args: unknown[]): void => {
          switchTimers(...(args as never[]));
          installStandIns(window);
        };
      }
    }
  }

  async handleTestEvent(event: CircusEvent, state: CircusState): Promise<void> {
    const { name, test } = event;
    if (name === 'run_start') for (const listener of this.host?.afterLoad ?? []) listener();
    if (this.host && test) {
      if (name === 'test_start') this.host.test = { name: fullNameOf(test), file: this.testPath };
      if (['test_done', 'test_skip', 'test_todo'].includes(name)) this.host.test = undefined;
    }
    await this.stopStrayRuns(event, state);
  }

  override async teardown(): Promise<void> {
    await this.host?.run?.abandon();
    this.host = undefined;
    await super.teardown();
  }
}
