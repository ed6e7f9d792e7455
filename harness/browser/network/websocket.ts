import { type BrowserWindow, dispatchTrusted } from '../window/jsdom-internals';
import { binaryOf } from './bodies';
import { defineHandlers, delegate, parseUrl, TOKEN } from './delegate';
import { type Frame, type Line, LOST, type Network, type Transport } from './network';
import { bytesIn } from './realm';

const [CONNECTING, OPEN, CLOSING, CLOSED] = [0, 1, 2, 3];
const MEMBERS =
  'url readyState bufferedAmount extensions protocol binaryType send close onopen onmessage onerror onclose';
const NO_CODE = 1005;
const MAX_REASON_BYTES = 123;

function addressOf(window: BrowserWindow, given: unknown): string {
  const href = parseUrl(window, given).href.replace(/^http(s?):/, 'ws$1:');
  if (/^wss?:[^#]*$/.test(href)) return href;
  throw new window.DOMException(`The URL '${given}' must be of ws or wss, and have no fragment.`, 'SyntaxError');
}

function protocolsOf(window: BrowserWindow, given: unknown = []): string[] {
  const list = Symbol.iterator in Object(given) && typeof given !== 'string' ? (given as unknown[]) : [given];
  const names = Array.from(list, String);
  const bad = names.find((name, index) => !TOKEN.test(name) || names.indexOf(name) < index);
  if (bad === undefined) return names;
  throw new window.DOMException(`The subprotocol '${bad}' is invalid, or given twice.`, 'SyntaxError');
}

/** What a `WebSocket` does in a run. */
class Engine {
  readonly url: string;
  readonly extensions = '';
  readyState = CONNECTING;
  protocol = '';
  private binary: BinaryType = 'blob';
  private wasOpen = false;
  /** The bytes that were sent after the socket closed. They stay in `bufferedAmount` for ever. */
  private stuckBytes = 0;
  /** What the running task has sent. */
  private sending = { bytes: 0, during: undefined as unknown };
  private readonly line: Line | undefined;

  constructor(
    private readonly window: BrowserWindow,
    private readonly transport: Transport,
    private readonly target: EventTarget,
    args: unknown[],
  ) {
    if (args.length === 0) throw new window.TypeError('A WebSocket needs a URL.');
    this.url = addressOf(window, args[0]);
    const protocols = protocolsOf(window, args[1]);
    defineHandlers(window, this, target, ['open', 'message', 'error', 'close']);
    this.line = transport.connect({
      kind: 'WebSocket',
      url: this.url,
      protocols,
      givenProtocols: args[1],
      socket: target,
      open: () => this.opened(protocols[0] ?? ''),
      send: (frame) => this.received(frame),
      close: (code, reason) => this.closed(code, reason),
    });
  }

  get binaryType(): BinaryType {
    return this.binary;
  }

  set binaryType(type: BinaryType) {
    if (type === 'blob' || type === 'arraybuffer') this.binary = type;
  }

  get bufferedAmount(): number {
    return this.stuckBytes + (this.sending.during === this.transport.task ? this.sending.bytes : 0);
  }

  send(...args: [data?: unknown]): void {
    const [data] = args;
    if (args.length === 0 && this.isCurrent()) throw new this.window.TypeError('send needs data.');
    if (this.readyState === CONNECTING)
      throw new this.window.DOMException('Still in CONNECTING state.', 'InvalidStateError');
    const frame = binaryOf(data) ?? this.textOf(data);
    const bytes = Buffer.byteLength(frame);
    if (this.readyState === OPEN) {
      this.sending = { bytes: this.bufferedAmount + bytes, during: this.transport.task };
      this.line?.send(frame, data);
    } else this.stuckBytes += bytes;
  }

  close(...args: [code?: number, reason?: string]): void {
    const { DOMException } = this.window;
    const [number, reason = ''] = args[0] === undefined && args[1] === undefined ? [] : [Number(args[0]), args[1]];
    const code = number && number % 1 && this.isCurrent() ? Math.round(number) : number;
    if (code !== undefined && code !== 1000 && !(code >= 3000 && code <= 4999))
      throw new DOMException('The close code must be either 1000, or between 3000 and 4999.', 'InvalidAccessError');
    if (Buffer.byteLength(String(reason)) > MAX_REASON_BYTES)
      throw new DOMException(`The close reason must not be greater than ${MAX_REASON_BYTES} bytes.`, 'SyntaxError');
    if (this.readyState >= CLOSING) return;
    this.readyState = CLOSING;
    if (this.wasOpen) this.line?.close(code ?? NO_CODE, this.textOf(reason));
    else this.line?.close(LOST, '');
  }

  private isCurrent(): boolean {
    return this.transport.version.request('network as the standards say');
  }

  /** Text travels as UTF-8, in which half of a surrogate pair becomes U+FFFD. */
  private textOf(data: unknown): string {
    const text = String(data);
    const received = Buffer.from(text).toString();
    return received === text || this.isCurrent() ? received : text;
  }

  private opened(protocol: string): void {
    Object.assign(this, { readyState: OPEN, wasOpen: true, protocol });
    dispatchTrusted(this.target, new this.window.Event('open'));
  }

  private received(frame: Frame): void {
    const { window } = this;
    if (this.readyState !== OPEN) return;
    const wrap = (bytes: Uint8Array<ArrayBuffer>): unknown =>
      this.binary === 'blob' ? new window.Blob([bytes]) : bytes.buffer;
    const data = typeof frame === 'string' ? frame : wrap(bytesIn(window, frame));
    dispatchTrusted(this.target, new window.MessageEvent('message', { data, origin: new URL(this.url).origin }));
  }

  private closed(code: number, reason: string): void {
    const { window, target } = this;
    this.readyState = CLOSED;
    if (!this.wasOpen) dispatchTrusted(target, new window.Event('error'));
    dispatchTrusted(target, new window.CloseEvent('close', { code, reason, wasClean: code !== LOST }));
  }
}

/** A class whose sockets go to the run during one, and are jsdom's otherwise. */
export function createWebSocket(window: BrowserWindow, network: Network): typeof WebSocket {
  const engines = new WeakMap<object, Engine>();
  delegate(window.WebSocket.prototype, MEMBERS.split(' '), (self) => engines.get(self));
  return new Proxy(window.WebSocket, {
    construct(real, args, newTarget) {
      if (!network.transport) return Reflect.construct(real, args, newTarget);
      const socket = Reflect.construct(window.EventTarget, [], newTarget);
      engines.set(socket, new Engine(window, network.transport, socket, args));
      return socket;
    },
  });
}
