import type { Host } from '../browser/host';
import type { Task } from '../browser/loop/event-loop';
import type { World } from '../browser/loop/world';
import type { HarUse } from '../browser/network/recording';
import type { Moment, RequestSpec } from '../browser/network/request';
import { Requests } from '../browser/network/requests';
import type { Page } from '../browser/page';
import { closeAbandonedAct } from '../react/abandoned-act';
import { forgetDocumentListeners } from '../react/document-listeners';
import { isScaffolding } from '../react/identity';
import { hearsKeyUp } from '../react/key-up';
import { ActScheduling } from '../react/libraries/act-scheduling';
import { type Link, link } from '../react/link';
import { currentReact, type ReactModules } from '../react/modules';
import type { Mounted, Probe, SideTree } from '../react/probe';
import { RenderLog } from '../react/render-log';
import { watchClassWrites } from '../react/state-writes';
import { InterleaveError } from '../trace/interleave-error';
import { preview } from '../trace/preview';
import { Recorder } from '../trace/recorder';
import { ConsoleLog } from './console-log';
import { runLeftovers } from './leftovers';
import type { RunOptions } from './options';
import { WriteLog } from './writes/write-log';

const CUT_SHORT_MS = 5000;

/** One execution of a scenario: the page, the probe on React, and what they have recorded. */
export class Run {
  readonly page: Page;
  readonly world: World;
  readonly recorder: Recorder;
  readonly consoleLog: ConsoleLog;
  readonly renderLog: RenderLog;
  readonly requests: Requests;
  /** The trees that no reconciler holds. */
  readonly sideTrees: SideTree[] = [];
  /** The body's markup at each paint that changed it. */
  readonly painted: string[] = [];
  /** Called after every commit and move. */
  readonly invariants: (() => void)[] = [];
  /** Called when the run is over, each as a task of its own. */
  readonly cleanups: (() => void)[] = [];
  /** Each is asked, if the run fails, for likely causes that the error itself would not show. */
  readonly advisers: (() => string[])[] = [];
  /** Their answers, for the report. */
  readonly hints: string[] = [];
  /** What makes the run prove less than it seems to, whether or not it fails. */
  readonly notices = new Set<string>();
  /** How well each recording of `sim.har` has served the run. */
  readonly harUses: HarUse[] = [];
  /** Present if the run is played as an ordinary Testing Library test would be. */
  readonly act: ActScheduling | undefined;
  /** The first failure. It stands even if the scenario catches it. */
  failure: { error: unknown } | undefined;
  /** Present if the run notes what each write of state follows from. */
  readonly writes: WriteLog | undefined;
  private link: Link;
  /** Undone, last first, once the page has been given back. */
  readonly restorers: (() => void)[] = [];
  private endIsolation: (() => unknown) | undefined;

  constructor(
    readonly host: Host,
    react: ReactModules,
    readonly options: Required<RunOptions>,
    followsWrites = false,
  ) {
    const { seed, timeZone, failOn } = options;
    const { major } = react.target;
    const fail = (error: unknown): void => this.fail(error);
    const usesAct = (host.scheduling ?? options.scheduling) === 'act';
    // This may throw, so it comes before the page is taken.
    this.act = usesAct ? new ActScheduling(react) : undefined;
    this.recorder = new Recorder(react.target, seed, {
      nowMs: () => this.world.clock.nowMs,
      markup: () => document.body.innerHTML,
      stable: (text) => this.world.withStableIds(text),
    });
    host.runListener?.runBegins(this.recorder.trace);
    this.consoleLog = new ConsoleLog(this.recorder, failOn, (error) => fail(this.renderLog.explainLoop(error)));
    this.renderLog = new RenderLog(this.recorder, {
      text: () => this.text(),
      afterCommit: () => this.checkInvariants(),
      fail,
    });
    this.requests = new Requests({
      asked: (id, spec) => this.asked(id, spec),
      serve: (id, handler) => this.world.randomStreams.serve(id, handler),
      inTask: (id, run) =>
        new Promise(
          (ran) =>
            void this.world.loop.post({ actor: 'network', label: `${id} came`, quiet: true, run: () => ran(run()) }),
        ),
      keepsOrder: () => this.world.version.request('ordered replies wait'),
      outlivesAbort: (id) =>
        this.world.detours.take(`${id} outlives its abort`, `${id} was aborted on its way`, 'replies'),
    });
    this.page = host.openPage({
      seed,
      timeZone,
      observer: {
        beforeMove: (task) => this.beforeMove(task),
        afterMove: () => this.afterMove(),
        paint: () => this.paint(),
        warning: (text, values) => this.consoleLog.warning(text, values),
        error: (error, during) => this.consoleLog.error(error, major > 15 && during?.startsWith('react-') === true),
        fail,
      },
    });
    this.world = this.page.world;
    this.writes = followsWrites ? new WriteLog(this) : undefined;
    this.link = this.attach(react);
    if (this.act) this.page.wrapUserEvents(this.act.sync);
  }

  get react(): ReactModules {
    return this.link.react;
  }

  get probe(): Probe {
    return this.link.probe;
  }

  get mounted(): Mounted[] {
    return [this.probe, ...this.sideTrees]
      .flatMap((tree) => tree.mounted())
      .filter((it) => !isScaffolding(it.identity));
  }

  /** After `jest.resetModules()`, the scenario itself may load the React that its components use. */
  followReact(): void {
    const react = currentReact();
    if (react === this.react || this.recorder.trace.renders.length > 0) return;
    this.link.detach();
    this.link = this.attach(react);
  }

  get ended(): boolean {
    return this.recorder.ended;
  }

  fail(error: unknown): void {
    if (!this.ended) this.failure ??= { error };
  }

  /** Throws if the run must not go on. */
  assertLive(): void {
    if (this.failure) throw this.failure.error;
    if (this.ended) {
      throw new InterleaveError(
        'This `sim` belongs to a run that has ended. If a module kept one of its services, load that module with sim.fresh.',
      );
    }
  }

  /** Makes one move. */
  async perform(task: Task): Promise<void> {
    const { loop } = this.world;
    closeAbandonedAct(this.react);
    await (this.act ? this.act.perform(loop, task) : loop.perform(task));
    await this.host.imported();
  }

  isolateModules(): void {
    this.followReact();
    // Jest's `require.cache` has the modules from before the run, and none of those that the run loads anew.
    this.page.headNodes.isReloaded = (file) => this.host.modules?.reloads(file) ?? !(file in require.cache);
    this.endIsolation ??= this.host.modules?.isolate() ?? require(this.host.isolator).isolateModules(this.react);
  }

  /** Whether the run has called `sim.fresh`. */
  get isIsolated(): boolean {
    return this.endIsolation !== undefined;
  }

  hearsKeyUp(): boolean {
    return hearsKeyUp(this.react);
  }

  paint(): void {
    const markup = document.body.outerHTML;
    if (!this.ended && markup !== this.painted.at(-1)) this.painted.push(markup);
  }

  /** Ends the trace, unmounts everything and gives the page back. What the app does meanwhile is not recorded. */
  async close(isSearch = false): Promise<void> {
    const { loop } = this.world;
    try {
      this.writes?.end();
      this.recorder.end({ text: this.text(), states: this.states() });
      if (this.failure) this.hints.push(...new Set(this.advisers.flatMap((advise) => advise())));
      await loop.turn();
      for (const cleanup of [...this.cleanups, () => this.probe.unmountRoots(), this.link.releaseActions]) {
        await loop.perform({ actor: 'script', label: 'clean up', chain: 0, run: () => loop.callback(cleanup) });
      }
      // A search cuts many runs short, at places where the scenario would have let the app's timers run out.
      await runLeftovers(this.world, this.requests, isSearch && this.failure ? CUT_SHORT_MS : undefined);
      await this.endIsolation?.();
    } finally {
      this.link.detach();
      this.page.close();
      for (const restore of this.restorers.reverse()) restore();
    }
  }

  private attach(react: ReactModules): Link {
    this.restorers.push(forgetDocumentListeners(react));
    if (this.writes) this.restorers.push(watchClassWrites(react, this.writes.beginWrite));
    return link(react, this.renderLog, this.host.devTools);
  }

  /** The text of the page, then that of the trees that are not on it. */
  private text(): string {
    return (document.body.textContent ?? '') + [this.probe, ...this.sideTrees].map((tree) => tree.text()).join('');
  }

  private states(): { component: string; state: string }[] {
    return this.mounted.flatMap(({ identity, state }) => {
      const values = Array.isArray(state) ? state : [state].filter((value) => value !== null);
      return values.length > 0 ? [{ component: identity.name, state: values.map(preview).join(', ') }] : [];
    });
  }

  private asked(id: string, { held, pushed }: RequestSpec): Moment {
    if (!held && !pushed) this.recorder.request(id);
    const { loop, clock } = this.world;
    return { atMs: clock.nowMs, chain: loop.nextChain, posted: loop.posted };
  }

  private beforeMove(task: Task): void {
    this.recorder.beginMove(task);
    this.consoleLog.beginMove();
    this.renderLog.beginMove(task.actor === 'react');
  }

  private afterMove(): void {
    this.checkInvariants();
    this.recorder.endMove();
  }

  private checkInvariants(): void {
    if (this.failure || this.ended) return;
    try {
      for (const check of this.invariants) check();
    } catch (error) {
      this.fail(error);
    }
  }
}
