import { InterleaveError } from '../../trace/interleave-error';

type NodeInternals = { _tickCallback?: () => void };

const realSetImmediate = setImmediate;
const tickCallback = (process as NodeInternals)._tickCallback;

/**
 * Runs every queued microtask now. Node has no public way to do that in the middle of a task, which
 * a browser does after each listener. It only works from a macrotask, never from a microtask.
 */
export function drainMicrotasks(): void {
  tickCallback?.();
}

/** Runs `action` as a real macrotask, so that all earlier microtasks are done and `drainMicrotasks` works. */
export function inMacrotask<T>(action: () => T): Promise<T> {
  return new Promise((resolve, reject) => {
    realSetImmediate(() => {
      try {
        resolve(action());
      } catch (error) {
        reject(error);
      }
    });
  });
}

/** Fails on a Node where `drain` does not do its job, as every run there would differ from a browser. */
export async function verifyCheckpoint(drain: () => void = drainMicrotasks): Promise<void> {
  const drained = await inMacrotask(() => {
    let ran = false;
    void Promise.resolve()
      .then()
      .then(() => {
        ran = true;
      });
    drain();
    return ran;
  });
  if (!drained) {
    throw new InterleaveError(
      `react-interleave cannot run microtasks between listeners on Node ${process.version}: ` +
        'process._tickCallback() is missing or no longer drains them. Use Node 20, and report this version.',
    );
  }
}
