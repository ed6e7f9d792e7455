type Callee = (...args: never[]) => unknown;

/** The file that called `callee`. Reads V8's frames directly, which skips the cost of source maps. */
export function callerFile(callee: Callee): string {
  const { prepareStackTrace, stackTraceLimit } = Error;
  const holder: { stack?: NodeJS.CallSite[] } = {};
  try {
    Error.stackTraceLimit = 2;
    Error.prepareStackTrace = (_, frames) => frames;
    Error.captureStackTrace(holder, callee);
    return holder.stack?.map((frame) => frame.getFileName()).find(Boolean) ?? '';
  } finally {
    Error.prepareStackTrace = prepareStackTrace;
    Error.stackTraceLimit = stackTraceLimit;
  }
}
