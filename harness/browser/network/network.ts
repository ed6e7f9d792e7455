/** One call of `fetch` or XHR, as the run sees it. */
export interface Exchange {
  abort(): void;
  /** Runs `action` with none of the app's code on the stack: at the end of the reply's task, or in a new one if that is over. */
  soon(action: () => void): void;
  /** Runs `action` in a task after the reply's, as a browser does with the body of a `fetch`. */
  later(action: () => void): void;
}

/** How a run takes calls. `receive` is called in the reply's task. */
export interface Transport {
  send(request: Request, receive: (reply: Promise<Response>) => void): Exchange;
  /** Fails the run, for a call that it cannot carry. */
  refuse(why: string): void;
}

/** What the page and a run share. The page's side lives outside the test file's sandbox. */
export interface Network {
  /** Present during a run. */
  transport: Transport | undefined;
  readonly Request: typeof Request;
  readonly Response: typeof Response;
  readonly fetch: typeof fetch;
  readonly XMLHttpRequest: typeof XMLHttpRequest;
}

export const NETWORK_KEY = Symbol.for('react-interleave.network');
