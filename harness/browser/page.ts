import { Downloads, type ImageHandler } from './images/downloads';
import { installImages } from './images/install';
import { correctUserEvent } from './input/corrections';
import { patchFileInputs } from './input/file-chooser';
import { FocusRules, patchFocus } from './input/focus';
import { forgetForeignEdit, keepNativeFocus } from './input/foreign-user-event';
import { patchForms } from './input/forms';
import { User } from './input/user';
import type { MoveGuard } from './loop/event-loop';
import { World } from './loop/world';
import type { PlayerContext } from './media/download';
import { installMedia } from './media/install';
import type { Requests } from './network/requests';
import { type ActiveRun, active } from './window/active';
import { cloneIn } from './window/clone';
import { followCookies } from './window/cookies';
import { realWorkGuard } from './window/escapes';
import { HeadNodes } from './window/head-nodes';
import {
  type BrowserWindow,
  type EventImpl,
  implOf,
  type JsdomWindow,
  patchMethod,
  type TargetImpl,
} from './window/jsdom-internals';
import { captureJsdomTasks } from './window/jsdom-tasks';
import type { Chunks } from './window/lazy-components';
import { microtaskGuard } from './window/microtask-bound';
import { lendNewerMembers } from './window/newer-members';
import { defineResizeObserver } from './window/observers';
import { snapshotPage } from './window/page-snapshot';
import { createScheduler } from './window/post-task';
import { lendGlobals, replaceValue, type Undo } from './window/properties';
import { shieldStackFormatting, virtualiseCalendar } from './window/stand-ins';
import { Tab } from './window/tab';
import { useTimeZone } from './window/time-zone';
import { virtualiseLoadTime } from './window/timestamps';
import { captureProcessErrors, reportUncaught } from './window/uncaught';
import { type InView, Viewport } from './window/viewport';
import { captureWarnings } from './window/warnings';

export interface PageObserver extends MoveGuard {
  paint(): void;
  warning(text: string, values: unknown[]): void;
  /** `during` is the type of the event whose listener threw, if one did. */
  error(error: unknown, during?: string): void;
  /** The harness could not do what a step asked for. */
  fail(error: unknown): void;
}

export interface PageOptions {
  seed: number;
  timeZone: string;
  observer: PageObserver;
}

let classesArePatched = false;

/** The window while a run controls it. `close` undoes every change that the run made. */
export class Page implements ActiveRun {
  readonly world: World;
  readonly user: User;
  readonly tab: Tab;
  chunks: Chunks | undefined;
  readonly headNodes: HeadNodes;
  readonly dispatching: string[] = [];
  private readonly observer: PageObserver;
  private readonly focus: FocusRules;
  private readonly viewport: Viewport;
  private downloads: Downloads | undefined;
  private media: PlayerContext | undefined;
  private runsTransitions = false;
  private readonly restorers: Undo[];

  constructor(
    readonly window: BrowserWindow,
    printError: unknown,
    { seed, timeZone, observer }: PageOptions,
  ) {
    this.observer = observer;
    if (!classesArePatched) for (const patch of [patchForms, patchFocus, patchFileInputs]) patch(window);
    classesArePatched = true;
    this.world = new World(seed, {
      beforeMove: (task) => observer.beforeMove(task),
      afterMove: (task) => {
        this.world.busyWait.reset();
        this.focus.afterMove();
        this.world.frames.look();
        observer.afterMove(task);
      },
      report: (error) => void (reportUncaught(window, error) || observer.error(error)),
      paint: () => observer.paint(),
    });
    const { loop } = this.world;
    this.headNodes = new HeadNodes(window);
    const restorePage = snapshotPage(window as JsdomWindow, this.headNodes);
    loop.guards.push(realWorkGuard(this.fail), microtaskGuard(window, this.fail));
    this.user = new User(window, this.world, this.fail);
    this.focus = new FocusRules(window, this.world, this.user.inputMethod);
    this.tab = new Tab(window, this.world, this.focus);
    this.viewport = new Viewport(window, this.world);
    this.restorers = [
      () => this.focus.dispose(),
      () => this.tab.dispose?.(),
      correctUserEvent(),
      keepNativeFocus(window),
      captureJsdomTasks(loop),
      shieldStackFormatting(window),
      virtualiseCalendar(window),
      virtualiseLoadTime(window),
      followCookies(window, this.world.version),
      lendGlobals(window, {
        ResizeObserver: defineResizeObserver(this.world),
        scheduler: createScheduler(window, this.world),
        structuredClone: (value: unknown) => cloneIn(window, value),
        PointerEvent: this.user.device.events.PointerEvent,
        IntersectionObserver: this.viewport.IntersectionObserver,
      }),
      useTimeZone(timeZone),
      restorePage,
      captureWarnings(window.console, printError, (text, values) => observer.warning(text, values)),
      captureProcessErrors(window, loop, (error) => observer.error(error)),
    ];
    active.run = this;
  }

  readonly fail = (error: unknown): void => this.observer.fail(error);

  beforeDispatch(target: TargetImpl, event: EventImpl): void {
    const { clock, version } = this.world;
    // The browser's own events are copies of cached ones, so they are stamped here.
    const isEarlier = !event.isTrusted && event.createdIn === this && event.timeStamp !== clock.nowMs;
    if (!isEarlier || !version.request('events keep their time')) event.timeStamp = clock.nowMs;
    if (event.type === 'error' && event.isTrusted && target === implOf(this.window)) {
      this.observer.error(event.error, this.dispatching.at(-1));
    }
    forgetForeignEdit(target, event);
    this.focus.beforeDispatch(target, event);
  }

  /** From now on images are requests, which `handler` answers. */
  loadImages(requests: Requests, handler: ImageHandler): void {
    const isFirst = !this.downloads;
    this.downloads ??= new Downloads(this.window, this.world.loop, requests);
    this.downloads.handler = handler;
    if (isFirst) this.restorers.unshift(...installImages(this.window, this.world, this.downloads, this.viewport));
  }

  /** From now on the sources of audio and video are requests, which `handler` answers. */
  loadMedia(requests: Requests, handler: PlayerContext['handler']): void {
    const isFirst = !this.media;
    this.media = Object.assign(this.media ?? { window: this.window, world: this.world, requests }, { handler });
    if (isFirst) this.restorers.unshift(...installMedia(this.media));
  }

  /** Limits the run to what a release with this version did. Call it before the scenario starts. */
  setVersion(limit: number): void {
    this.world.version.limit = limit;
    this.restorers.unshift(lendNewerMembers(this.window, this.world.version));
  }

  runTransitions(): void {
    // Loaded here, so that a run without transitions does not pay for the CSS parser.
    const style: typeof import('./style/install') = require('./style/install');
    if (!this.runsTransitions) this.restorers.unshift(...style.installTransitions(this.window, this.world));
    this.runsTransitions = true;
  }

  /** Also replaces the project's own mock of `IntersectionObserver`, which stays in place unless this is called. */
  setInView(predicate: InView): void {
    this.viewport.set(predicate);
    this.restorers.unshift(replaceValue(this.window, 'IntersectionObserver', this.viewport.IntersectionObserver));
  }

  /**
   * Calls `wrap` around the dispatch of each user event. Events that its listeners dispatch fall inside the same call.
   */
  wrapUserEvents(wrap: (dispatch: () => void) => void): void {
    let inside = false;
    const isOutermost = (): boolean => !inside && this.world.loop.current?.actor === 'user';
    const restore = patchMethod(
      implOf<TargetImpl>(this.window.document),
      '_dispatch',
      (dispatch) =>
        function (this: TargetImpl, ...args) {
          if (!isOutermost()) return dispatch.apply(this, args);
          let proceeds = true;
          inside = true;
          try {
            wrap(() => {
              proceeds = dispatch.apply(this, args);
            });
          } finally {
            inside = false;
          }
          return proceeds;
        },
    );
    this.restorers.unshift(restore);
  }

  close(): void {
    try {
      for (const restore of this.restorers) restore();
    } finally {
      active.run = undefined;
    }
  }
}
