import { type BrowserWindow, dispatchTrusted } from '../window/jsdom-internals';
import { defineHandlers, parseUrl } from './delegate';
import { readEvents, type StreamState } from './event-stream';
import { type BodySink, LOST, type Network, type Reply, type Transport } from './network';

const STATES = { CONNECTING: 0, OPEN: 1, CLOSED: 2 };
/** Chromium's, until the server gives another. */
const RETRY_MS = 3000;
const TYPE = 'text/event-stream';

/** One try to connect. After `end` or `lost` there is another; after `refused`, none. */
interface Attempt extends BodySink {
  request: Request;
  open(): void;
  refused(): void;
}

type HangUp = () => void;

function isEventStream({ status, headers }: Pick<Reply, 'status' | 'headers'>): boolean {
  return (
    status === 200 && headers.some(([name, value]) => name === 'content-type' && value.toLowerCase().startsWith(TYPE))
  );
}

function overSocket(transport: Transport, attempt: Attempt): HangUp | undefined {
  const line = transport.connect({
    kind: 'EventSource',
    url: attempt.request.url,
    protocols: [],
    lastEventId: attempt.request.headers.get('last-event-id') ?? '',
    open: attempt.open,
    send: (frame) => attempt.chunk(Buffer.from(frame)),
    close: attempt.end,
  });
  return line && (() => line.close(LOST, ''));
}

function overHttp(transport: Transport, attempt: Attempt): HangUp {
  async function read(reply: Reply): Promise<void> {
    if (!isEventStream(reply)) {
      const why = `The app opened an EventSource to ${reply.url}, and the handler of sim.http did not answer with ${TYPE}.`;
      if (reply.status === 200) transport.refuse(`${why} Serve it with sim.socket.`);
      return exchange.soon(attempt.refused);
    }
    exchange.soon(attempt.open);
    if (exchange.stream(reply, attempt)) return;
    const bytes = new Uint8Array(await reply.content.arrayBuffer());
    exchange.soon(() =>
      exchange.withBody(() => {
        attempt.chunk(bytes);
        attempt.end();
      }),
    );
  }
  const exchange = transport.send(attempt.request, (answer) => {
    answer.then(read).catch(() => exchange.soon(attempt.lost));
  });
  return () => exchange.abort();
}

/** Outside a run. A polyfill stands back when it finds an `EventSource`, so this does what it would have done. */
function overFetch(window: BrowserWindow, attempt: Attempt): HangUp {
  const controller = new window.AbortController();
  async function read(): Promise<void> {
    const { url, headers, credentials } = attempt.request;
    const response = await window.fetch(url, { headers: [...headers], credentials, signal: controller.signal });
    if (!isEventStream({ status: response.status, headers: [...response.headers] })) return attempt.refused();
    attempt.open();
    for await (const chunk of response.body as unknown as AsyncIterable<Uint8Array>) attempt.chunk(chunk);
    attempt.end();
  }
  read().catch(attempt.lost);
  return () => controller.abort();
}

/** jsdom has no `EventSource`, and modules look for one when they load, as MSW's `sse` does. */
export function createEventSource(window: BrowserWindow, network: Network): unknown {
  class EventSource extends window.EventTarget {
    readonly url: string;
    readonly withCredentials: boolean;
    readonly #transport = network.transport;
    readonly #stream: StreamState = { lastEventId: '', retryMs: RETRY_MS };
    #state = STATES.CONNECTING;
    #hangUp: HangUp | undefined;

    constructor(url: string | URL, init?: EventSourceInit) {
      super();
      this.url = parseUrl(window, url).href;
      this.withCredentials = Boolean(init?.withCredentials);
      defineHandlers(window, this, this, ['open', 'message', 'error']);
      this.#connect();
    }

    get readyState(): number {
      return this.#state;
    }

    get [Symbol.toStringTag](): string {
      return 'EventSource';
    }

    close(): void {
      this.#state = STATES.CLOSED;
      this.#hangUp?.();
    }

    /** A window that has been closed has no document. */
    get #isOver(): boolean {
      return this.#state === STATES.CLOSED || !window.document;
    }

    #enter(state: number, type: string): void {
      if (this.#isOver) return;
      if (state === STATES.CLOSED) this.close();
      this.#state = state;
      dispatchTrusted(this, new window.Event(type));
    }

    #emit(type: string, data: string): void {
      const init = { data, lastEventId: this.#stream.lastEventId, origin: new URL(this.url).origin };
      if (!this.#isOver) dispatchTrusted(this, new window.MessageEvent(type, init));
    }

    #retry(): void {
      if (this.#isOver) return;
      const reconnect = (): void => this.#connect();
      const timer = window.setTimeout(reconnect, this.#stream.retryMs);
      this.#hangUp = () => window.clearTimeout(timer);
      this.#enter(STATES.CONNECTING, 'error');
    }

    #connect(): void {
      const lastId = Buffer.from(this.#stream.lastEventId).toString('latin1');
      const headers = { accept: TYPE, 'cache-control': 'no-cache', ...(lastId && { 'last-event-id': lastId }) };
      const credentials = this.withCredentials ? 'include' : 'same-origin';
      const attempt: Attempt = {
        request: new network.Request(this.url, { headers, credentials }),
        open: () => this.#enter(STATES.OPEN, 'open'),
        refused: () => this.#enter(STATES.CLOSED, 'error'),
        chunk: readEvents(this.#stream, (type, data) => this.#emit(type, data)),
        end: () => this.#retry(),
        lost: () => this.#retry(),
      };
      const transport = this.#transport;
      this.#hangUp = transport
        ? (overSocket(transport, attempt) ?? overHttp(transport, attempt))
        : overFetch(window, attempt);
    }
  }
  Object.assign(EventSource.prototype, STATES);
  return Object.assign(EventSource, STATES);
}
