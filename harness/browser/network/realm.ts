// Under Jest, what Node makes belongs to another realm than the test's, where it fails `instanceof` and `toEqual`.

import type { BrowserWindow } from '../window/jsdom-internals';
import { defineValue } from '../window/properties';

const ERRORS = ['TypeError', 'RangeError', 'SyntaxError'] as const;

export function errorIn(window: BrowserWindow, error: unknown): unknown {
  const kind = ERRORS.find((name) => name === (error as Partial<Error> | undefined)?.name);
  return kind && !(error instanceof window.Error) ? new window[kind]((error as Error).message) : error;
}

export function inRealm<T>(window: BrowserWindow, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw errorIn(window, error);
  }
}

export function promiseIn<T>(window: BrowserWindow, promise: Promise<T>): Promise<T> {
  return new window.Promise((resolve, reject) => promise.then(resolve, (error) => reject(errorIn(window, error))));
}

/** Copies bytes into the window's realm. */
export function bytesIn(window: BrowserWindow, bytes: ArrayBuffer | Uint8Array): Uint8Array<ArrayBuffer> {
  return new window.Uint8Array(ArrayBuffer.isView(bytes) ? bytes : new Uint8Array(bytes));
}

export function encoderIn(window: BrowserWindow): typeof TextEncoder {
  return class TextEncoder extends globalThis.TextEncoder {
    override encode(text?: string): Uint8Array<ArrayBuffer> {
      return bytesIn(window, super.encode(text));
    }
  };
}

/** A request's and a response's headers are Node's, while the window's class may be jsdom's. */
export function acceptNodeHeaders({ Headers: Own }: BrowserWindow): void {
  const isInstance = Function.prototype[Symbol.hasInstance];
  function value(this: typeof Own, candidate: unknown): boolean {
    return isInstance.call(this, candidate) || (this === Own && isInstance.call(Headers, candidate));
  }
  if (Own) Object.defineProperty(Own, Symbol.hasInstance, { value, configurable: true });
}

/**
 * Creates the stream of a response's body. It is not a byte stream, because Node's would move each chunk into Node's
 * realm. A byte stream is put in between only for a BYOB reader.
 */
export function streamIn(
  window: BrowserWindow,
  source: UnderlyingDefaultSource<Uint8Array>,
): ReadableStream<Uint8Array> {
  const stream = new ReadableStream(source, { highWaterMark: 0 });
  function getReader(options?: ReadableStreamGetReaderOptions): unknown {
    const reader = inRealm(window, () =>
      ReadableStream.prototype.getReader.call(stream),
    ) as ReadableStreamDefaultReader;
    if (options?.mode !== 'byob') return reader;
    async function pull(controller: ReadableByteStreamController): Promise<void> {
      const { done, value } = await reader.read();
      if (!done) return controller.enqueue(value);
      controller.close();
      controller.byobRequest?.respond(0);
    }
    return new ReadableStream({ type: 'bytes', pull, cancel: (why) => reader.cancel(why) }).getReader({ mode: 'byob' });
  }
  return defineValue(stream, 'getReader', getReader);
}
