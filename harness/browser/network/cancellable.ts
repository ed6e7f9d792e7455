/**
 * The streams that were created with a `cancel` callback. Only these are cancelled when the page aborts a call. The
 * author of any other stream does not expect a cancel, and its next `enqueue` would throw.
 */
const cancellable = new WeakSet<object>();

export const expectsCancel = (stream: object | null): boolean => stream !== null && cancellable.has(stream);

/** Wraps `ReadableStream` so that it records which streams have a `cancel` callback. */
export function notingCancel(Stream: typeof ReadableStream): typeof ReadableStream {
  return new Proxy(Stream, {
    construct(target, args, newTarget) {
      const stream = Reflect.construct(target, args, newTarget);
      if (args[0]?.cancel) cancellable.add(stream);
      return stream;
    },
  });
}
