import type { Callable } from '../window/properties';

/** The calls that led to `callee`, nearest first. Reads V8's frames directly, which skips the cost of source maps. */
export function callers(callee: Callable, count: number): NodeJS.CallSite[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  const holder: { stack?: NodeJS.CallSite[] } = {};
  try {
    Error.stackTraceLimit = count;
    Error.prepareStackTrace = (_, frames) => frames;
    Error.captureStackTrace(holder, callee);
    return holder.stack ?? [];
  } finally {
    Error.prepareStackTrace = prepareStackTrace;
    Error.stackTraceLimit = stackTraceLimit;
  }
}

export function callerFile(callee: Callable): string {
  return (
    callers(callee, 2)
      .map((frame) => frame.getFileName())
      .find(Boolean) ?? ''
  );
}
