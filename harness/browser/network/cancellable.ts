/**
 * The streams of a run that have a `cancel` of their own. Only those are cancelled when the page hangs up. The author
 * of any other does not expect that, and its next `enqueue` would throw.
 */
const cancellable = new WeakSet<object>();

export const expectsCancel = (stream: object | null): boolean => stream !== null && cancellable.has(stream);

/** The same class, which takes note of them. */
export function notingCancel(Stream: typeof ReadableStream): typeof ReadableStream {
  return new Proxy(Stream, {
    construct(target, args, newTarget) {
      const stream = Reflect.construct(target, args, newTarget);
      if (args[0]?.cancel) cancellable.add(stream);
      return stream;
    },
  });
}
