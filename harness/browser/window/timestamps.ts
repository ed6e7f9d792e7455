// The places where jsdom and Node read the real clock on a page's behalf.
import { jsdomModulesOf } from '../shortcuts/jsdom-copy';
import { active } from './active';
import { type BrowserWindow, type EventImpl, implOf } from './jsdom-internals';
import { replaceValue, type Undo } from './properties';
import { standIn } from './stand-in';
import { installStandIns } from './stand-ins';

type FileArguments = [window: BrowserWindow, [bits: unknown, name: string, options?: object], data: unknown];

/** Stamps the events and files that are created in a run with its time. Call it once for jsdom's classes. */
export function patchTimestamps(window: BrowserWindow): void {
  // jsdom's constructor assigns `Date.now()`, where a browser gives the time since the page loaded.
  Object.defineProperty(Object.getPrototypeOf(implOf(new window.Event(''))), 'timeStamp', {
    configurable: true,
    get() {
      return this.stampMs;
    },
    set(this: EventImpl & { stampMs: number }, realMs: number) {
      this.createdIn = active.run;
      this.stampMs = active.run?.world.clock.nowMs ?? realMs;
    },
  });
  // With no `Last-Modified` header, a document's is the present time.
  Object.defineProperty(Object.getPrototypeOf(implOf(window.document)), 'lastModified', {
    configurable: true,
    get() {
      if (!active.run) return this._lastModified;
      const date = new Date(active.run.window.Date.now());
      const day = date.toLocaleDateString('en-US', { year: 'numeric', month: '2-digit', day: '2-digit' });
      return `${day} ${date.toTimeString().slice(0, 8)}`;
    },
  });
  // A `FormData` makes files of its blobs without going through `window.File`.
  const fileModule = jsdomModulesOf(window)?.<{ implementation: new () => object }>('../file-api/File-impl');
  if (!fileModule) return;
  fileModule.implementation = new Proxy(fileModule.implementation, {
    construct(File, [global, [bits, name, options], data]: FileArguments) {
      const clock = active.run?.world.clock;
      const now = clock && { lastModified: clock.epochMs + clock.nowMs };
      return Reflect.construct(File, [global, [bits, name, { ...now, ...options }], data]);
    },
  });
}

/** Gives `performance.toJSON()` the run's time, until the result is called. */
export function virtualiseLoadTime({ performance }: BrowserWindow): Undo {
  return replaceValue(performance, 'toJSON', () => ({ timeOrigin: performance.timeOrigin }));
}

/** An `<iframe>` has a window with its own `Date` and timers. They become the run's when the app first reaches for it. */
export function followFrameWindows({ HTMLIFrameElement: { prototype } }: BrowserWindow): void {
  const descriptor = Object.getOwnPropertyDescriptor(prototype, 'contentWindow');
  function get(this: HTMLIFrameElement): unknown {
    const inner: BrowserWindow | null = descriptor?.get?.call(this);
    // Where jsdom runs no scripts, the frame's `Date` is Node's own, which must stay real.
    if (inner && inner.Date !== Date && active.run?.world.version.request('more of the platform'))
      installStandIns(inner);
    return inner;
  }
  Object.defineProperty(prototype, 'contentWindow', { ...descriptor, get });
}

/** Under Vitest, `performance` is Node's, whose marks and measures would take their times from the real clock. */
export function standInForUserTiming({ performance }: BrowserWindow): void {
  standIn(performance, 'mark', ({ args, real, readNowMs }) => {
    args[1] = { startTime: readNowMs(), ...(args[1] as object) };
    return real();
  });
  standIn(performance, 'measure', ({ args, real, readNowMs }) => {
    const [, start, end] = args;
    const options: PerformanceMeasureOptions =
      typeof start === 'object' ? { ...start } : { start: start as string, end: end as string };
    if (options.end === undefined && options.duration === undefined)
      args.splice(1, 2, { ...options, end: readNowMs() });
    return real();
  });
}
