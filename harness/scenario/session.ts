import type { Host, Repeater } from '../browser/host';
import { HOST_KEY, NO_HOST } from '../browser/host-key';
import type { BrowserWindow } from '../browser/window/jsdom-internals';
import { SavedGlobals } from '../browser/window/saved-globals';
import { sharedGlobalNotice, watchSharedGlobals } from '../browser/window/shared-globals';
import { resetCounters } from '../react/counters';
import { flushDiscreteUpdates } from '../react/discrete-updates';
import { override } from '../react/intercept';
import { followTestingLibrary } from '../react/libraries/testing-library';
import { assertDevelopmentBuild, currentReact } from '../react/modules';
import type { Evidence } from '../report/diagnosis/types';
import type { ReadableRun } from '../report/race';
import type { Chooser } from '../search/chooser';
import { LATEST_VERSION } from '../search/versions';
import { InterleaveError } from '../trace/interleave-error';
import { preview } from '../trace/preview';
import type { Remarks, Trace } from '../trace/types';
import { watchAssertions } from './assertions';
import { Driver } from './driver/driver';
import type { StepLog } from './driver/step-log';
import type { RunOptions } from './options';
import { pageRemarks } from './page-remarks';
import { Run } from './run';
import { Script } from './script';
import { testsOwn } from './sim/own-input';
import type { Scenario } from './sim/sim';
import { createSim } from './sim/sim';
import { readableRun } from './writes/readable-trace';

export interface RunResult {
  trace: Trace;
  failure: { error: unknown } | undefined;
  /** Advice that goes under the failure. */
  hints: string[];
  notices: ReadonlySet<string>;
  movesByKey: ReadonlyMap<string, number>;
  stepLog: StepLog | undefined;
  /** Details of moves, for the report. */
  remarks: Remarks;
  /** The oldest version that has every change that this run needed. */
  version: number;
  /** The two are present if the run followed its writes. `readable` gives the run as a report shows it, which takes time. */
  evidence?: Evidence;
  readable?(): ReadableRun;
}

export interface PlaySettings {
  /** The version of the token that is being replayed. Default: the latest. */
  version?: number;
  /** Notes what each write of state follows from, and takes a stack for each. */
  followsWrites?: boolean;
  /** Played in place of the session's own, for a caller that plays many runs and adds steps to each. */
  scenario?: Scenario;
}

function findHost(): Host {
  const host: Host | undefined = Reflect.get(globalThis, HOST_KEY);
  if (host) return host;
  throw new InterleaveError(NO_HOST);
}

const countModules = (host: Host): number => Reflect.ownKeys(require.cache).length + (host.modules?.count() ?? 0);

/** The page, held for one call of `simulate`, `explore` or `check`. */
export class Session {
  private script: Script | undefined;
  private playing: Promise<unknown> | undefined;
  private repeater: Repeater | undefined;
  private globals: SavedGlobals | undefined;
  private abandoned = false;

  private constructor(
    readonly host: Host,
    readonly scenario: Scenario,
  ) {}

  /** Calls `use` with the page to itself. If the test ends first, the result never settles: nobody waits for it. */
  static async hold<T>(scenario: Scenario, use: (session: Session) => Promise<T>): Promise<T> {
    const host = findHost();
    if (typeof scenario !== 'function') {
      throw new InterleaveError(
        `A scenario is a function, such as async (sim) => { … }, but got ${preview(scenario)}.`,
      );
    }
    if (host.run) {
      throw new InterleaveError(
        'Two runs at once: another is still going on, and there is one page. ' +
          'Await each call of simulate before the next, and do not use test.concurrent.',
      );
    }
    const session = new Session(host, scenario);
    host.run = session;
    try {
      return await use(session);
    } finally {
      host.run = undefined;
      session.repeater?.end();
    }
  }

  async play(options: Required<RunOptions>, chooser?: Chooser, settings: PlaySettings = {}): Promise<RunResult> {
    const playing = this.playOnce(options, chooser, settings);
    this.playing = playing.catch(() => {});
    const played = await playing;
    return played && !this.abandoned ? played : new Promise(() => {});
  }

  async abandon(): Promise<string> {
    const doing = this.script?.doing ?? 'it was starting';
    this.abandoned = true;
    this.script?.abort();
    await this.playing;
    this.repeater?.end();
    this.host.run = undefined;
    return doing;
  }

  private async playOnce(
    options: Required<RunOptions>,
    chooser: Chooser | undefined,
    { version = LATEST_VERSION, followsWrites, scenario }: PlaySettings,
  ): Promise<RunResult | undefined> {
    const react = currentReact();
    assertDevelopmentBuild(react);
    flushDiscreteUpdates(react);
    await this.host.quiet();
    if (this.abandoned) return undefined;
    const { host } = this;
    resetCounters(react, host);
    if (chooser || scenario) this.repeater ??= host.repeater?.();
    this.repeater?.beginRun();
    this.globals ??= new SavedGlobals(globalThis as BrowserWindow, () => countModules(host));
    const { globals } = this;
    const changedGlobals = chooser && watchSharedGlobals(globalThis as BrowserWindow, globals.keysOf(globalThis));
    const run = new Run(host, react, options, followsWrites);
    run.page.setVersion(version);
    const { writes } = run;
    const driver = new Driver(run, chooser);
    try {
      const script = new Script(run, driver);
      this.script = script;
      const context = { run, driver, script };
      const { loop } = run.world;
      run.restorers.push(
        followTestingLibrary(run, testsOwn(context)),
        watchAssertions(
          loop,
          () => script.ownWaits > 0,
          (error) => run.fail(error),
        ),
        override(host, 'waitInRun', (start: () => Promise<unknown>) => script.ownWait(start)),
      );
      if (chooser?.logsSteps ?? true) loop.guards.push(pageRemarks(run));
      await script.play(() => (scenario ?? this.scenario)(createSim(context)));
      for (const error of this.repeater?.takeFailures() ?? []) run.fail(error);
    } finally {
      // Under Vitest, `sim.fresh` leaves most packages loaded, and their polyfills must stay. A polyfill has no symbol as its name.
      const isLoadedAnew = (key: PropertyKey): boolean => run.isIsolated && (!host.modules || typeof key === 'symbol');
      await run.close(chooser !== undefined).finally(() => globals.restore(isLoadedAnew));
    }
    for (const name of changedGlobals?.() ?? []) run.notices.add(sharedGlobalNotice(name));
    return {
      trace: run.recorder.trace,
      failure: run.failure,
      hints: run.hints,
      notices: run.notices,
      movesByKey: driver.selector.movesByKey,
      stepLog: driver.mover.stepLog,
      remarks: run.recorder.remarks,
      version: run.world.version.needed,
      ...(writes && { evidence: writes.end(), readable: () => readableRun(run, writes) }),
    };
  }
}
