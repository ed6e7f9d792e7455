import { type BrowserWindow, dispatchTrusted } from '../window/jsdom-internals';
import { defineHandlers, parseUrl } from './delegate';
import { connect, TYPE } from './event-attempt';
import { readEvents, type StreamState } from './event-stream';
import type { Network } from './network';

const STATES = { CONNECTING: 0, OPEN: 1, CLOSED: 2 };
/** Chromium's, until the server gives another. */
const RETRY_MS = 3000;

/** jsdom has no `EventSource`, and modules look for one when they load, as MSW's `sse` does. */
export function createEventSource(window: BrowserWindow, network: Network): unknown {
  class EventSource extends window.EventTarget {
    readonly url: string;
    readonly withCredentials: boolean;
    readonly #transport = network.transport;
    readonly #stream: StreamState = { lastEventId: '', retryMs: RETRY_MS };
    #state = STATES.CONNECTING;
    #hangUp: (() => void) | undefined;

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
      if (this.#isOver) return;
      const controller = new window.AbortController();
      this.#hangUp = () => controller.abort();
      const lastId = Buffer.from(this.#stream.lastEventId).toString('latin1');
      const headers = { accept: TYPE, 'cache-control': 'no-cache', ...(lastId && { 'last-event-id': lastId }) };
      const credentials = this.withCredentials ? 'include' : 'same-origin';
      connect(window, this.#transport, {
        request: new network.Request(this.url, { headers, credentials, signal: controller.signal }),
        open: () => this.#enter(STATES.OPEN, 'open'),
        refused: () => this.#enter(STATES.CLOSED, 'error'),
        chunk: readEvents(this.#stream, (type, data) => this.#emit(type, data)),
        end: () => this.#retry(),
        lost: () => this.#retry(),
      });
    }
  }
  Object.assign(EventSource.prototype, STATES);
  return Object.assign(EventSource, STATES);
}
