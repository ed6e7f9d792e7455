import type { RunVersion } from '../../search/versions';

/** A response as the page may see it, after redirects and filters. */
export interface Reply {
  type: ResponseType;
  url: string;
  redirected: boolean;
  status: number;
  statusText: string;
  headers: [string, string][];
  /** The last request of the call, and the cookies that its response sets. */
  request: Request;
  cookies: string[];
  /** Holds the body, unless that is streamed. */
  content: Response;
  /** The chunks of a streamed body. */
  chunks?: AsyncIterable<unknown>;
  /** Tells the server's stream that the page has stopped reading. */
  hangUp?(): void;
}

/** Receives a streamed body. Its methods are called with none of the app's code on the stack. */
export interface BodySink {
  chunk(bytes: Uint8Array): void;
  end(): void;
  lost(): void;
}

/** One call of `fetch` or XHR, as the run sees it. */
export interface Exchange {
  abort(): void;
  /** Runs `action` with none of the app's code on the stack: at the end of the reply's task, or in a new one if that is over. */
  soon(action: () => void): void;
  /**
   * Runs `action` in a task after the reply's, which is when a browser delivers the body of a `fetch`. An abort runs it
   * at once.
   */
  later(action: () => void): void;
  /** Runs `action` now, unless the search delays the body after its headers. */
  withBody(action: () => void): void;
  /** Runs `action` in a task before the reply's. It is dropped if the reply comes first. */
  afterUpload(action: () => void): void;
  /** If the reply is streamed, gives `sink` each chunk in a move of its own, and returns true. */
  stream(reply: Reply, sink: BodySink): boolean;
}

export type Receiver = (reply: Promise<Reply>) => void;

/** One message of a socket: text, or a private copy of some bytes. */
export type Frame = string | Uint8Array;

/** The code of a connection that ended with no closing handshake. */
export const LOST = 1006;

/** One end of a connection, as the other end calls it. */
export interface Line {
  /** `original` is the value that the page passed to `send`. */
  send(frame: Frame, original?: unknown): void;
  close(code: number, reason: string): void;
}

/** The page's end of a connection. A `close` with no `open` before it is a failure to connect. */
export interface Caller extends Line {
  kind: 'WebSocket' | 'EventSource';
  url: string;
  protocols: string[];
  /** The protocols as the page passed them to the constructor. */
  givenProtocols?: unknown;
  /** The page's `WebSocket` itself, which MSW shows to its handlers. */
  socket?: EventTarget;
  lastEventId?: string;
  open(): void;
}

/** What a run offers to the page's `fetch`, XHR and sockets. */
export interface Transport {
  readonly nowMs: number;
  /** Identifies the task that is running. */
  readonly task: unknown;
  readonly version: RunVersion;
  /** `receive` is called in the reply's task. */
  send(request: Request, receive: Receiver): Exchange;
  /**
   * Returns undefined for an `EventSource` that the HTTP handlers should serve. Throws if nothing can serve the
   * connection.
   */
  connect(caller: Caller): Line | undefined;
  /** Fails the run, for a call that it cannot support. */
  refuse(why: string): void;
}

/** The globals through which an app reaches a run's servers. */
export type Client = 'fetch' | 'XMLHttpRequest' | 'WebSocket' | 'EventSource';

/** What the page and a run share. The page's side lives outside the test file's sandbox. */
export interface Network {
  /** Present during a run. */
  transport: Transport | undefined;
  readonly Request: typeof Request;
  readonly Response: typeof Response;
  readonly fetch: typeof fetch;
  readonly XMLHttpRequest: typeof XMLHttpRequest;
  readonly WebSocket: typeof WebSocket;
  readonly EventSource: unknown;
  /** Whether a stream was given as the body. */
  isStreamed(response: Response): boolean;
  /** The body of one of our requests or responses, as text or as parsed JSON, without using it up. Undefined for a stream. */
  peekBody(message: Body): unknown;
  /** The content of a `data:` or `blob:` URL, or undefined if there is none. */
  decode(url: string): Response | undefined;
}

export const NETWORK_KEY = Symbol.for('react-interleave.network');
export const NO_BODY = [101, 103, 204, 205, 304];
