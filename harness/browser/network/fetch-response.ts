import type { BrowserWindow } from '../window/jsdom-internals';
import { defineValue } from '../window/properties';
import type { Exchange, Reply, Transport } from './network';
import { bytesIn, promiseIn, streamIn } from './realm';

const READERS = ['arrayBuffer', 'blob', 'bytes', 'formData', 'json', 'text'] as const;

/** A call of `fetch` whose headers have come. */
export interface Fetched {
  window: BrowserWindow;
  Response: typeof Response;
  transport: Transport;
  exchange: Exchange;
  signal: AbortSignal;
  reply: Reply;
}

type Read = () => Promise<unknown>;

function wrapReaders(window: BrowserWindow, response: Response, wrap: (read: Read) => Promise<unknown>): void {
  for (const name of READERS) {
    const read: Read = response[name].bind(response);
    defineValue(response, name, () => promiseIn(window, wrap(read)));
  }
}

/**
 * Makes a body that is not streamed arrive in a task after the headers. Until then, an abort still rejects the read.
 */
function deferBody({ window, transport, exchange, signal }: Fetched, response: Response): void {
  const { arrayBuffer, clone } = response;
  const isCurrent = (): boolean => transport.version.request('network as the standards say');
  const inner = (): ReadableStream | null => Reflect.get(Object.getPrototypeOf(response), 'body', response);
  let outer: ReadableStream | undefined;
  async function deferred<T>(read: () => Promise<T>): Promise<T> {
    try {
      return await read();
    } finally {
      await new Promise<void>((resolve) => exchange.later(resolve));
      signal.throwIfAborted();
    }
  }
  async function pull(stream: ReadableStreamDefaultController): Promise<void> {
    const bytes = await deferred(() => arrayBuffer.call(response));
    if (bytes.byteLength > 0) stream.enqueue(new window.Uint8Array(bytes));
    stream.close();
  }
  /** The inner stream is a branch of the handler's, so the promise of its `cancel` would wait for the other branch. */
  function cancel(): Promise<void> | undefined {
    const cancelled = inner()
      ?.cancel()
      .catch(() => {});
    return isCurrent() ? undefined : cancelled;
  }
  function body(): ReadableStream | null {
    if (outer || !inner() || !transport.version.request('HTTP as in a browser')) return outer ?? inner();
    outer = streamIn(window, { pull, cancel });
    if (response.bodyUsed) outer.getReader();
    return outer;
  }
  function assertUnlocked(): void {
    if (outer?.locked) throw new window.TypeError('Body is unusable: its stream is locked.');
  }
  wrapReaders(window, response, async (read) => {
    assertUnlocked();
    outer?.getReader();
    return await deferred(read);
  });
  function copy(): Response {
    assertUnlocked();
    const cloned = clone.call(response);
    // A clone takes over the stream that the page has seen so far, and both responses get new ones.
    if (outer && isCurrent()) {
      outer.getReader();
      outer = undefined;
    }
    return cloned;
  }
  Object.defineProperty(response, 'body', { get: body, configurable: true });
  defineValue(response, 'clone', copy);
}

/** In Chromium 150, the blob of a fetched body has a type such as `text/csv`, without the `charset`. */
function dropTypeParameters({ window, transport }: Fetched, response: Response): void {
  const [type = '', parameters] = response.headers.get('content-type')?.split(';') ?? [];
  if (parameters === undefined) return;
  const { blob } = response;
  const retype = (read: Blob): Blob => new window.Blob([read], { type: type.trim() });
  defineValue(response, 'blob', () =>
    transport.version.request('network as the standards say') ? blob().then(retype) : blob(),
  );
}

/** Gives the response and its clones the fields that the constructor cannot set, such as `url` and `type`. */
function decorate(fetched: Fetched, response: Response, prepare: (response: Response) => void): Response {
  const { type, url, redirected, status } = fetched.reply;
  prepare(response);
  dropTypeParameters(fetched, response);
  const { clone } = response;
  // The clones are kept alive, because Node cancels a clone's stream when it is garbage-collected, which happens at a
  // different moment in each run.
  const kept: Response[] = [];
  function copy(): Response {
    kept.push(decorate(fetched, clone.call(response), prepare));
    return kept.at(-1) as Response;
  }
  function refuseChange(): never {
    throw new fetched.window.TypeError('The headers of a response that was fetched are immutable.');
  }
  for (const name of ['set', 'append', 'delete']) defineValue(response.headers, name, refuseChange);
  const fields = { type, url, redirected, clone: copy, ...(status === 0 && { status, ok: false }) };
  for (const [name, value] of Object.entries(fields)) defineValue(response, name, value);
  return response;
}

/** What the promise of `fetch` resolves to. */
export function responseOf(fetched: Fetched): Response {
  const { window, Response, exchange, signal, reply } = fetched;
  const init = { status: reply.status || 200, statusText: reply.statusText, headers: reply.headers };
  const lost = new window.TypeError('network error');
  let stream: ReadableStreamDefaultController | undefined;
  const isStreamed = exchange.stream(reply, {
    chunk: (bytes) => stream?.enqueue(bytesIn(window, bytes)),
    end: () => stream?.close(),
    lost: () => stream?.error(lost),
  });
  if (!isStreamed) return decorate(fetched, new Response(reply.content.body, init), (it) => deferBody(fetched, it));

  const body = streamIn(window, {
    start(controller) {
      stream = controller;
    },
    cancel: () => exchange.abort(),
  });
  signal.addEventListener('abort', () => stream?.error(signal.reason));
  const reword = (error: unknown): Promise<never> =>
    Promise.reject(error === lost ? new window.TypeError('Failed to fetch') : error);
  return decorate(fetched, new Response(body, init), (it) => wrapReaders(window, it, (read) => read().catch(reword)));
}
