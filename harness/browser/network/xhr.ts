import { type BrowserWindow, dispatchTrusted, implOf } from '../window/jsdom-internals';
import { sizeOf, toNodeBody } from './bodies';
import { delegate, parseUrl, TOKEN } from './delegate';
import type { Network } from './network';
import { DONE, LOADING, OPENED, UNSENT, XhrCall, type XhrState } from './xhr-call';
import type { XhrResponse } from './xhr-response';

const MEMBERS =
  'readyState status statusText responseURL responseText responseXML response responseType timeout withCredentials ' +
  'getResponseHeader getAllResponseHeaders overrideMimeType open setRequestHeader send abort';
/** Any other method is sent as it was spelt, so `patch` is not `PATCH`. */
const NORMALISED_METHODS = ['DELETE', 'GET', 'HEAD', 'OPTIONS', 'POST', 'PUT'];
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

  open(...args: [method: string, url: string | URL, async?: boolean]): void {
    const [given, url, async = true] = args;
    if (args.length < 2 && this.isCurrent()) throw new this.window.TypeError('open needs a method and a URL.');
    this.require(TOKEN.test(given), `'${given}' is not a valid HTTP method.`, 'SyntaxError');
    this.require(!/^(connect|trace|track)$/i.test(given), `'${given}' HTTP method is unsupported.`, 'SecurityError');
    const address = parseUrl(this.window, url);
    // The browser sends a user and a password only if the server asks for them, which no handler can.
    if ((address.username || address.password) && this.isCurrent())
      Object.assign(address, { username: '', password: '' });
    const capitals = String(given).toUpperCase();
    const method =
      capitals === given || NORMALISED_METHODS.includes(capitals) || !this.isCurrent() ? capitals : String(given);
    this.activeCall?.close();
    this.call = { method, url: address.href, headers: new Headers(), async };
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
    // Text is always sent as UTF-8, whatever charset the page has named.
    const named = typeof body === 'string' ? headers.get('content-type') : null;
    const corrected = named?.replace(/(charset=)(?!"?utf-8)[^;]+/i, '$1UTF-8');
    if (corrected && corrected !== named && this.isCurrent()) headers.set('content-type', corrected);
    const credentials = this.withCredentials ? 'include' : 'same-origin';
    const request = new Request(url, { method, headers, body, credentials });
    const size = body === null ? undefined : sizeOf(body);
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

  isCurrent(): boolean {
    return this.network.transport?.version.request('network as the standards say') ?? true;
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
