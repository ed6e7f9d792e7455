import { type BrowserWindow, dispatchTrusted, implOf, type TargetImpl } from '../window/jsdom-internals';
import type { BodySink, Exchange, Reply, Transport } from './network';
import { XhrResponse } from './xhr-response';

export const [UNSENT, OPENED, HEADERS_RECEIVED, LOADING, DONE] = [0, 1, 2, 3, 4];

/** The part of an XHR that its calls change. */
export interface XhrState {
  readonly window: BrowserWindow;
  readonly target: XMLHttpRequest;
  readonly timeout: number;
  readonly forcedType: string | undefined;
  readonly readyState: number;
  /** The call that has been sent, and has neither ended nor been replaced by another `open`. */
  activeCall: XhrCall | undefined;
  received: XhrResponse | undefined;
  enter(state: number): void;
  /** False while a token is replayed that is older than some of the standard's rules. */
  isCurrent(): boolean;
}

function listens(target: EventTarget, types?: string[]): boolean {
  const lists = Object.entries(implOf<TargetImpl>(target)._eventListeners);
  return lists.some(([type, list]) => list.length > 0 && (types?.includes(type) ?? true));
}

/** One call of an XHR, with Chromium's events. Any listener may abort it, or open another. */
export class XhrCall implements BodySink {
  private exchange: Exchange | undefined;
  private timer: number | undefined;
  private readonly sentAtMs: number;
  /** True until the request's body has been sent, provided that `xhr.upload` had a listener when `send` was called. */
  private uploading: boolean;

  constructor(
    private readonly xhr: XhrState,
    private readonly transport: Transport,
    /** Undefined for a call with no body. */
    private readonly uploadSize: number | undefined,
  ) {
    this.sentAtMs = transport.nowMs;
    this.uploading = listens(xhr.target.upload);
  }

  start(request: Request): void {
    const { target } = this.xhr;
    this.fire(target, 'loadstart');
    if (this.isLive && this.uploading && this.uploadSize !== undefined)
      this.fire(target.upload, 'loadstart', 0, this.uploadSize, true);
    if (!this.isLive) return;
    this.exchange = this.transport.send(request, (answer) => void this.read(answer));
    if (this.uploading && this.uploadSize) this.exchange.afterUpload(() => this.uploaded());
    this.setTimer();
  }

  /** A timeout counts from `send`, whenever it is set. */
  setTimer(): void {
    const { window, timeout } = this.xhr;
    const xhrTimeout = (): void => this.fail('timeout');
    window.clearTimeout(this.timer);
    if (timeout > 0) this.timer = window.setTimeout(xhrTimeout, timeout - (this.transport.nowMs - this.sentAtMs));
  }

  /** Ends the call with no event. */
  close(): void {
    this.xhr.activeCall = undefined;
    this.exchange?.abort();
    this.xhr.window.clearTimeout(this.timer);
  }

  fail(type: 'error' | 'abort' | 'timeout'): void {
    const { target } = this.xhr;
    this.xhr.received = undefined;
    this.close();
    this.xhr.enter(DONE);
    for (const heard of this.uploading ? [target.upload, target] : [target]) {
      this.fire(heard, type);
      this.fire(heard, 'loadend');
    }
  }

  chunk(bytes: Uint8Array): void {
    if (!this.isLive || bytes.length === 0) return;
    this.xhr.received?.add(bytes);
    this.xhr.enter(LOADING);
    this.progress('progress');
  }

  end(): void {
    const { xhr } = this;
    if (!this.isLive || !xhr.received) return;
    xhr.received.complete = true;
    this.close();
    xhr.enter(DONE);
    if (xhr.readyState === DONE) for (const type of ['load', 'loadend']) this.progress(type);
  }

  lost(): void {
    if (this.isLive) this.fail('error');
  }

  private get isLive(): boolean {
    return this.xhr.activeCall === this;
  }

  private fire(target: EventTarget, type: string, loaded = 0, total = 0, lengthComputable = total > 0): void {
    dispatchTrusted(target, new this.xhr.window.ProgressEvent(type, { loaded, total, lengthComputable }));
  }

  private progress(type: string): void {
    const { size = 0, total = 0 } = this.xhr.received ?? {};
    this.fire(this.xhr.target, type, size, size <= total ? total : 0);
  }

  private uploaded(): void {
    const size = this.uploadSize;
    if (!this.isLive || !this.uploading || !size) return;
    this.uploading = false;
    for (const type of ['progress', 'load', 'loadend']) this.fire(this.xhr.target.upload, type, size, size);
  }

  private async read(answer: Promise<Reply>): Promise<void> {
    const exchange = this.exchange as Exchange;
    try {
      const reply = await answer;
      const whole = exchange.stream(reply, this) ? undefined : new Uint8Array(await reply.content.arrayBuffer());
      exchange.soon(() => this.receive(exchange, reply, whole));
    } catch {
      exchange.soon(() => this.lost());
    }
  }

  private receive(exchange: Exchange, reply: Reply, whole: Uint8Array | undefined): void {
    const { xhr } = this;
    this.uploaded();
    if (!this.isLive) return;
    xhr.received = new XhrResponse(xhr, reply);
    // A real server would state the length of a body that it has whole.
    if (whole) xhr.received.total = whole.length;
    xhr.enter(HEADERS_RECEIVED);
    if (!whole || !this.isLive) return;
    const finish = (): void => {
      this.chunk(whole);
      this.end();
    };
    // Without a `readystatechange` listener, the app cannot tell a late body from a late reply, so the search need not
    // try both.
    if (listens(xhr.target, ['readystatechange'])) exchange.withBody(finish);
    else finish();
  }
}
