import type { BrowserWindow } from '../window/jsdom-internals';
import { portable } from './bodies';
import type { Exchange, Network } from './network';
import { createXhrTarget } from './xhr-events';
import { documentOf, type Received, responseOf, textOf, visibleHeaders } from './xhr-response';

const STATES = { UNSENT: 0, OPENED: 1, HEADERS_RECEIVED: 2, LOADING: 3, DONE: 4 };

/** A call that has been sent, and has neither ended nor been replaced by another `open`. */
interface Flight {
  exchange?: Exchange;
  timer?: number;
  /** The size of a body whose upload has not been announced as over. */
  uploading?: number;
}

/** `XMLHttpRequest` on a run's transport, with the events of the XHR standard. */
export function createXhr(window: BrowserWindow, network: Network): new () => EventTarget {
  const Target = createXhrTarget(window);

  class XMLHttpRequest extends Target {
    readonly upload = new Target();
    readyState = STATES.UNSENT;
    responseType: XMLHttpRequestResponseType = '';
    timeout = 0;
    withCredentials = false;
    #call = { method: '', url: '', headers: new Headers(), async: true };
    #flight: Flight | undefined;
    #received: Received | undefined;
    #parsed: unknown;
    #forcedType: string | undefined;

    get status(): number {
      return this.#received?.response.status ?? 0;
    }

    get statusText(): string {
      return this.#received?.response.statusText ?? '';
    }

    get responseURL(): string {
      return this.#received?.response.url ?? '';
    }

    get responseText(): string {
      this.#require(this.#wantsText, "responseText needs a responseType of '' or 'text'.");
      return this.#received && this.readyState >= STATES.LOADING ? textOf(this.#received, this.#type) : '';
    }

    get responseXML(): Document | null {
      const applies = this.responseType === 'document' || /xml/.test(this.#type);
      return applies && this.#received ? documentOf(window, this.#received, this.#type) : null;
    }

    get response(): unknown {
      if (this.#wantsText) return this.responseText;
      if (!this.#received || this.readyState !== STATES.DONE) return null;
      this.#parsed ??= responseOf(window, this.#received, this.responseType, this.#type);
      return this.#parsed;
    }

    getResponseHeader(name: string): string | null {
      return visibleHeaders(this.#received).find(([key]) => key === name.toLowerCase())?.[1] ?? null;
    }

    getAllResponseHeaders(): string {
      return visibleHeaders(this.#received)
        .map(([name, value]) => `${name}: ${value}\r\n`)
        .join('');
    }

    overrideMimeType(type: string): void {
      this.#forcedType = type;
    }

    open(method: string, url: string | URL, async = true): void {
      const { href } = new URL(String(url), window.document.baseURI);
      this.#land();
      this.#call = { method: method.toUpperCase(), url: href, headers: new Headers(), async };
      this.#received = this.#parsed = undefined;
      if (this.readyState !== STATES.OPENED) this.#enter(STATES.OPENED);
    }

    setRequestHeader(name: string, value: string): void {
      this.#requireUnsent();
      this.#call.headers.append(name, value);
    }

    send(given?: Document | XMLHttpRequestBodyInit | null): void {
      this.#requireUnsent();
      const { method, url, headers, async } = this.#call;
      const { transport } = network;
      this.#require(transport !== undefined, 'This XMLHttpRequest was made in a run that has ended.');
      if (!async)
        transport?.refuse(`${method} ${url} is a synchronous XHR, which a run cannot answer. Make it asynchronous.`);
      const { body, type } = portable(window, method === 'GET' || method === 'HEAD' ? null : given);
      if (type && !headers.has('content-type')) headers.set('content-type', type);
      const flight: Flight = { uploading: body ? Buffer.byteLength(body as string) : undefined };
      this.#flight = flight;
      this.fire('loadstart', 0);
      if (flight.uploading) this.upload.fire('loadstart', 0, flight.uploading);
      if (this.#flight !== flight) return;
      const credentials = this.withCredentials ? 'include' : 'same-origin';
      const request = new network.Request(url, { method, headers, body, credentials });
      flight.exchange = transport?.send(request, (reply) => void this.#read(flight, reply));
      const xhrTimeout = (): void => this.#fail('timeout');
      if (this.timeout > 0) flight.timer = window.setTimeout(xhrTimeout, this.timeout);
    }

    abort(): void {
      if (this.#flight) this.#fail('abort');
      if (this.readyState !== STATES.DONE) return;
      this.readyState = STATES.UNSENT;
      this.#received = undefined;
    }

    get #wantsText(): boolean {
      return this.responseType === '' || this.responseType === 'text';
    }

    get #type(): string {
      return this.#forcedType ?? this.getResponseHeader('content-type') ?? '';
    }

    #require(holds: boolean, message: string): void {
      if (!holds) throw new window.DOMException(message, 'InvalidStateError');
    }

    #requireUnsent(): void {
      this.#require(this.readyState === STATES.OPENED && !this.#flight, "The object's state must be OPENED.");
    }

    #enter(state: number): void {
      this.readyState = state;
      this.fire('readystatechange');
    }

    #land(): void {
      this.#flight?.exchange?.abort();
      window.clearTimeout(this.#flight?.timer);
      this.#flight = undefined;
    }

    async #read(flight: Flight, reply: Promise<Response>): Promise<void> {
      const received = await reply
        .then(async (response) => ({ response, bytes: await response.arrayBuffer() }))
        .catch(() => undefined);
      flight.exchange?.soon(() => {
        if (this.#flight !== flight) return;
        if (received) this.#succeed(flight, received);
        else this.#fail('error');
      });
    }

    #succeed(flight: Flight, received: Received): void {
      const { uploading } = flight;
      const size = received.bytes.byteLength;
      flight.uploading = undefined;
      if (uploading) for (const type of ['progress', 'load', 'loadend']) this.upload.fire(type, uploading);
      const steps = [
        () => {
          this.#received = received;
          this.#enter(STATES.HEADERS_RECEIVED);
        },
        ...(size > 0 ? [() => this.#enter(STATES.LOADING), () => this.fire('progress', size)] : []),
        () => this.#finish('load', size),
      ];
      // A listener may abort the call, or open another.
      for (const step of steps) if (this.#flight === flight) step();
    }

    #fail(type: 'error' | 'abort' | 'timeout'): void {
      this.#received = undefined;
      this.#finish(type, 0);
    }

    #finish(type: string, size: number): void {
      const uploading = this.#flight?.uploading;
      this.#land();
      this.#enter(STATES.DONE);
      for (const target of uploading ? [this.upload, this] : [this]) {
        target.fire(type, size);
        target.fire('loadend', size);
      }
    }
  }

  Object.assign(XMLHttpRequest.prototype, STATES);
  return XMLHttpRequest;
}
