import { type BrowserWindow, dispatchTrusted, implOf } from '../window/jsdom-internals';
import { toNodeBody } from './bodies';
import { delegate, parseUrl, TOKEN } from './delegate';
import type { Network } from './network';
import { DONE, LOADING, OPENED, UNSENT, XhrCall, type XhrState } from './xhr-call';
import type { XhrResponse } from './xhr-response';

const MEMBERS =
  'readyState status statusText responseURL responseText responseXML response responseType timeout withCredentials ' +
  'getResponseHeader getAllResponseHeaders overrideMimeType open setRequestHeader send abort';
const RESPONSE_TYPES = ['', 'arraybuffer', 'blob', 'document', 'json', 'text'];

/** What an `XMLHttpRequest` does in a run. */
class Engine implements XhrState {
  readyState = UNSENT;
  activeCall: XhrCall | undefined;
  received: XhrResponse | undefined;
  forcedType: string | undefined;
  private call = { method: '', url: '', headers: new Headers(), async: true };

  constructor(
    readonly window: BrowserWindow,
    private readonly network: Network,
    readonly target: XMLHttpRequest,
    /** jsdom's implementation of the same object, which stores what was set before the run's first call. */
    private readonly settings: XMLHttpRequest,
  ) {}

  get timeout(): number {
    return this.settings.timeout;
  }

  set timeout(ms: number) {
    this.settings.timeout = ms >>> 0;
    this.activeCall?.setTimer();
  }

  get withCredentials(): boolean {
    return this.settings.withCredentials;
  }

  set withCredentials(value: boolean) {
    this.require(this.readyState <= OPENED && !this.activeCall, 'withCredentials cannot be set after send.');
    this.settings.withCredentials = Boolean(value);
  }

  get responseType(): XMLHttpRequestResponseType {
    return this.settings.responseType;
  }

  set responseType(type: XMLHttpRequestResponseType) {
    if (!RESPONSE_TYPES.includes(type)) return;
    this.require(this.readyState < LOADING, 'responseType cannot be set once the body has begun.');
    this.settings.responseType = type;
  }

  get status(): number {
    return this.received?.reply.status ?? 0;
  }

  get statusText(): string {
    return this.received?.reply.statusText ?? '';
  }

  get responseURL(): string {
    return this.received?.reply.url ?? '';
  }

  get responseText(): string {
    this.require(['', 'text'].includes(this.responseType), "responseText needs a responseType of '' or 'text'.");
    return this.received?.text ?? '';
  }

  get responseXML(): unknown {
    this.require(['', 'document'].includes(this.responseType), "responseXML needs a responseType of '' or 'document'.");
    return this.received?.as(this.responseType) ?? null;
  }

  get response(): unknown {
    return ['', 'text'].includes(this.responseType)
      ? this.responseText
      : (this.received?.as(this.responseType) ?? null);
  }

  getResponseHeader(name: string): string | null {
    return this.received?.header(String(name)) ?? null;
  }

  getAllResponseHeaders(): string {
    return this.received?.reply.headers.map(([name, value]) => `${name}: ${value}\r\n`).join('') ?? '';
  }

  overrideMimeType(type: string): void {
    this.require(this.readyState < LOADING, 'The type cannot be overridden once the body has begun.');
    this.forcedType = String(type);
  }

  open(given: string, url: string | URL, async = true): void {
    this.require(TOKEN.test(given), `'${given}' is not a valid HTTP method.`, 'SyntaxError');
    this.require(!/^(connect|trace|track)$/i.test(given), `'${given}' HTTP method is unsupported.`, 'SecurityError');
    const { href } = parseUrl(this.window, url);
    this.activeCall?.close();
    this.call = { method: String(given).toUpperCase(), url: href, headers: new Headers(), async };
    this.received = undefined;
    if (this.readyState !== OPENED) this.enter(OPENED);
  }

  setRequestHeader(name: string, value: string): void {
    this.requireUnsent();
    try {
      this.call.headers.append(name, value);
    } catch {
      this.require(false, `'${name}: ${value}' is not a valid HTTP header.`, 'SyntaxError');
    }
  }

  send(given?: Document | XMLHttpRequestBodyInit | null): void {
    this.requireUnsent();
    const { method, url, headers, async } = this.call;
    const { transport, Request } = this.network;
    this.require(transport !== undefined, 'This XMLHttpRequest was made in a run that has ended.');
    if (!async)
      transport.refuse(`${method} ${url} is a synchronous XHR, which a run cannot answer. Make it asynchronous.`);
    const { body = null, type } = toNodeBody(this.window, method === 'GET' || method === 'HEAD' ? null : given);
    if (type && !headers.has('content-type')) headers.set('content-type', type);
    const credentials = this.withCredentials ? 'include' : 'same-origin';
    const request = new Request(url, { method, headers, body, credentials });
    const size = body === null ? undefined : ((body as ArrayBuffer).byteLength ?? Buffer.byteLength(String(body)));
    this.activeCall = new XhrCall(this, transport, size);
    this.activeCall.start(request);
  }

  abort(): void {
    this.activeCall?.fail('abort');
    if (this.readyState !== DONE) return;
    this.readyState = UNSENT;
    this.received = undefined;
  }

  enter(state: number): void {
    this.readyState = state;
    dispatchTrusted(this.target, new this.window.Event('readystatechange'));
  }

  private require(holds: boolean, message: string, name = 'InvalidStateError'): asserts holds {
    if (!holds) throw new this.window.DOMException(message, name);
  }

  private requireUnsent(): void {
    this.require(this.readyState === OPENED && !this.activeCall, "The object's state must be OPENED.");
  }
}

/** An XHR that is first used in a run goes to the run. Any other stays jsdom's. */
export function installXhr(window: BrowserWindow, network: Network): void {
  const { prototype } = window.XMLHttpRequest;
  const engines = new WeakMap<object, Engine>();
  delegate(prototype, MEMBERS.split(' '), (self) => {
    // The engine is keyed by jsdom's implementation object, since a library may wrap the XHR in a proxy.
    const real = implOf<XMLHttpRequest | undefined>(self ?? {});
    if (real && network.transport && !engines.has(real) && real.readyState === UNSENT) {
      engines.set(real, new Engine(window, network, self as XMLHttpRequest, real));
    }
    return real && engines.get(real);
  });
}
