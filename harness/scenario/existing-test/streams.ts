import type { Restore } from '../../react/intercept';
import { tagOf } from '../value-copy';

/** Gives the app's promise for the `count`th read of a body. */
export type FollowRead = <Read>(read: Promise<Read>, count: number) => PromiseLike<Read>;

/** The new stream locks its source only when it is read, since an app may look at `body` and then call `json()`. */
function followed(source: () => ReadableStream, follow: FollowRead): ReadableStream {
  let reader: ReadableStreamDefaultReader | undefined;
  let count = 0;
  const Stream = source().constructor as typeof ReadableStream;
  return new Stream(
    {
      async pull(stream) {
        reader ??= source().getReader();
        const { done, value } = await follow(reader.read(), ++count);
        if (done) stream.close();
        else stream.enqueue(value);
      },
      cancel: (reason) => (reader ?? source()).cancel(reason),
    },
    { highWaterMark: 0 },
  );
}

/** If a mock's answer has a stream for its `body`, each chunk that the app reads from that goes through `follow`. */
export function followBody(answer: unknown, follow: FollowRead): Restore | undefined {
  if (typeof answer !== 'object' || answer === null || !Object.isExtensible(answer)) return undefined;
  const own = Object.getOwnPropertyDescriptor(answer, 'body');
  if (own ? !own.configurable : tagOf(answer) !== 'Response') return undefined;
  // `clone()` gives a `Response` a new stream, so the body is looked up each time.
  const source = (): ReadableStream => (own ? own.value : Reflect.get(Object.getPrototypeOf(answer), 'body', answer));
  if (tagOf(source()) !== 'ReadableStream') return undefined;
  let body: unknown;
  Object.defineProperty(answer, 'body', {
    configurable: true,
    get: () => (body ??= followed(source, follow)),
    set: (value) => (body = value),
  });
  return () => void (own ? Object.defineProperty(answer, 'body', own) : Reflect.deleteProperty(answer, 'body'));
}
