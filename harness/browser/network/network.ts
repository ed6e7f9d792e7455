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
  /** Holds a body that the server had whole. */
  content: Response;
  /** In place of that, what the server's stream gives. */
  chunks?: AsyncIterable<unknown>;
  /** Tells the server's stream that nobody reads on. */
  hangUp?(): void;
}

/** Takes a body, each call with none of the app's code on the stack. */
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
  /** Runs `action` in a task after the reply's, as a browser does with the body of a `fetch`, or else at an abort. */
  later(action: () => void): void;
  /** Runs `action` now, unless the search parts the body from its headers. */
  withBody(action: () => void): void;
  /** Runs `action` in a task before the reply's, if there is time for one. */
  afterUpload(action: () => void): void;
  /** If the reply is streamed, gives `sink` each chunk in a move of its own, and returns true. */
  stream(reply: Reply, sink: BodySink): boolean;
}

export type Receiver = (reply: Promise<Reply>) => void;

/** A message of a socket: text, or bytes that nobody else holds. */
export type Frame = string | Uint8Array;

/** The code of a connection that ended with no closing handshake. */
export const LOST = 1006;

/** What one end of a connection hears from the other. */
export interface Line {
  send(frame: Frame): void;
  close(code: number, reason: string): void;
}

/** The page's end of a connection. A `close` with no `open` before it is a failure to connect. */
export interface Caller extends Line {
  kind: 'WebSocket' | 'EventSource';
  url: string;
  protocols: string[];
  lastEventId?: string;
  open(): void;
}

/** How a run takes calls. */
export interface Transport {
  readonly nowMs: number;
  /** Stands for the task that is running. */
  readonly task: unknown;
  readonly version: RunVersion;
  /** `receive` is called in the reply's task. */
  send(request: Request, receive: Receiver): Exchange;
  /** Undefined for an `EventSource` that is left to the handlers of HTTP. Throws if nobody could serve the caller. */
  connect(caller: Caller): Line | undefined;
  /** Fails the run, for a call that it cannot carry. */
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
  /** The content of a `data:` URL, or undefined if it is ill-formed. */
  decode(url: string): Response | undefined;
}

export const NETWORK_KEY = Symbol.for('react-interleave.network');
export const NO_BODY = [101, 103, 204, 205, 304];
