import type { EventLoop, Task } from '../loop/event-loop';
import { type BrowserWindow, dispatchTrusted } from './jsdom-internals';
import { type Undo, undoAll } from './properties';

type ProcessListener = (...args: unknown[]) => void;

let reporting = false;

function describe(error: unknown): string {
  try {
    return String(error);
  } catch {
    return 'exception';
  }
}

/** Fires `error` on the window, as a browser does for a throw that nothing caught. False if that was not possible. */
export function reportUncaught(window: BrowserWindow, error: unknown): boolean {
  // A throw in an `error` listener fires no further event.
  if (reporting) return false;
  reporting = true;
  try {
    const init = { error, message: `Uncaught ${describe(error)}`, cancelable: true };
    dispatchTrusted(window, new window.ErrorEvent('error', init));
    return true;
  } finally {
    reporting = false;
  }
}

/**
 * Replaces the process's handlers of uncaught errors, until the result is called. The runner's handlers would fail the
 * test without the run knowing.
 */
export function captureProcessErrors(window: BrowserWindow, loop: EventLoop, record: (error: unknown) => void): Undo {
  const notices = new Map<unknown, Task>();
  const handlers: Record<string, ProcessListener> = {
    // Jest passes the window's errors on to the process with no origin. The run has seen those already.
    uncaughtException: (error, origin) => void (origin && record(error)),
    // A browser reports a rejection in a later task, and only if the promise still has no handler by then.
    unhandledRejection(reason, promise) {
      const run = (): void => {
        notices.delete(promise);
        record(reason);
        const event = new window.Event('unhandledrejection', { cancelable: true });
        dispatchTrusted(window, Object.assign(event, { reason, promise }));
      };
      notices.set(promise, loop.post({ actor: 'browser', label: 'unhandled rejection', run }));
    },
    rejectionHandled(promise) {
      const notice = notices.get(promise);
      if (notice) loop.cancel(notice);
    },
  };
  const emitter: NodeJS.EventEmitter = process;
  const restorers = Object.entries(handlers).map(([name, handler]) => {
    const earlier = emitter.rawListeners(name) as ProcessListener[];
    emitter.removeAllListeners(name).on(name, handler);
    return () => {
      emitter.off(name, handler);
      for (const listener of earlier) emitter.on(name, listener);
    };
  });
  return undoAll(restorers);
}
