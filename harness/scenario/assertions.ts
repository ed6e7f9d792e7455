import { types } from 'node:util';
import { EXISTING_TEST_KEY } from '../browser/host-key';
import { callers } from '../browser/loop/call-site';
import type { EventLoop, MoveGuard } from '../browser/loop/event-loop';
import { override, type Restore } from '../react/intercept';

const ASSERTION = /AssertionError$|ExtendError$/;
const FRAMES = 40;
const REACT_FRAME = /[\\/](react-dom|react-test-renderer)[\\/]/;
const WAIT_FRAME = /[\\/]@testing-library[\\/]dom[\\/]/;

export function isAssertion(error: unknown): boolean {
  const { name, constructor: kind, matcherResult } = Object(error);
  return matcherResult !== undefined || name === 'AssertionError' || /ExtendError$/.test(kind?.name);
}

/**
 * Calls a handler that stands for the server. An assertion that fails in it fails the run, since the app would take it
 * for a failed request and might catch it.
 */
export function callHandler<T>(run: { fail(error: unknown): void }, handler: () => T): T {
  const noteThrown = (error: unknown): void => void (isAssertion(error) && run.fail(error));
  try {
    const value = handler();
    if (types.isPromise(value)) value.catch(noteThrown);
    return value;
  } catch (error) {
    noteThrown(error);
    throw error;
  }
}

/**
 * Fails the run for an assertion that fails while the app's code calls it, since the app or an error boundary may
 * catch it. Assertion libraries trim the stack of each error that they throw, which is where it is seen.
 * `isWaiting` says whether the test has a wait open, which tries its assertions again and again.
 */
export function watchAssertions(loop: EventLoop, isWaiting: () => boolean, fail: (error: unknown) => void): Restore {
  // An existing test must fail only where it would fail under its own runner.
  if (EXISTING_TEST_KEY in globalThis) return () => {};
  const { captureStackTrace } = Error;
  let made: object[] = [];
  function isCalledByTheApp(): boolean {
    const task = loop.current;
    // After a wait, the scenario's own code resumes in a quiet task of the actor `script`.
    if (!task || task.ofTheTest || (task.actor === 'script' && task.quiet)) return false;
    if (!isWaiting()) return true;
    const files = callers(isCalledByTheApp, FRAMES).map((frame) => frame.getFileName() ?? '');
    return files.some((file) => REACT_FRAME.test(file)) && !files.some((file) => WAIT_FRAME.test(file));
  }
  const guard: MoveGuard = {
    beforeMove() {},
    afterMove() {
      // An asynchronous matcher makes its error before it knows whether it will need it.
      const failed = made.find(isAssertion);
      made = [];
      if (failed) fail(failed);
    },
  };
  loop.guards.push(guard);
  return override(Error, 'captureStackTrace', function watched(error: object, above?: () => void) {
    captureStackTrace(error, above ?? watched);
    if (ASSERTION.test(error.constructor?.name) && isCalledByTheApp()) made.push(error);
  });
}
