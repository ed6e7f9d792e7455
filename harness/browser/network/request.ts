export type Outcome = { ok: true; value: unknown } | { ok: false; error: unknown };

export interface ServiceOptions {
  /** Replies keep the order of their requests, as on one socket. */
  ordered?: boolean;
  /** The request's arrival at the server is a move of its own, and the handler runs then. Two saves can cross. */
  transit?: boolean;
}

export interface RequestSpec extends ServiceOptions {
  name: string;
  /** Other names that `find` knows it by. */
  aliases?: readonly string[];
  /** With `ordered`, what it keeps its order among. Default: the requests of its name. */
  queue?: string;
  /** Gives the reply. Without one, only the script can settle the request. */
  handler?: () => unknown;
  /** The error of a reply that fails with none given. */
  fault?: () => unknown;
  /** In place of the name and the number of the call. */
  id?: string;
  /** How its move reads after the id. Default: `answered`. */
  verb?: string;
  /** A search with faults leaves it alone. */
  cannotFail?: boolean;
  /** It is a task that a search holds back, and nothing that the app has asked for. */
  held?: boolean;
  /** The server sent it unasked, as a part of a connection. */
  pushed?: boolean;
  /** For what was on its way before it was opened: how many tasks had been posted by then. */
  postedBefore?: number;
  /** The reply of a server that has broken down, for a search with faults. */
  serverError?(): unknown;
  /** Whether its reply may be only the headers of a stream. */
  mayStream?(): boolean;
  /** Called in the reply's own task. */
  onReply(outcome: Outcome): void;
}

/** When a request was made. */
export interface Moment {
  atMs: number;
  /** The `chain` of the task that will bring the reply. */
  chain: number;
  /** How many tasks had been posted. */
  posted: number;
}

export interface RequestOwner {
  outlivesAbort(id: string): boolean;
  remove(request: PendingRequest): void;
  handOver(request: PendingRequest, outcome: Outcome): void;
}

/** After the name of a call, it asks `sim.resolve` to leave the chunks of a stream waiting. */
export const HEADERS_ONLY = ' headers';

function attempt(action: () => unknown): Outcome {
  try {
    const value = action();
    // An async handler may fail long before its reply arrives, and that is not an unhandled rejection.
    if (value instanceof Promise) value.catch(() => {});
    return { ok: true, value };
  } catch (error) {
    return { ok: false, error };
  }
}

export class PendingRequest {
  /** What the handler gave, once it has run. */
  outcome: Outcome | undefined;
  isPending = true;
  /** Its delivery as a move, once that has been on offer. */
  offer: object | undefined;
  /** Present while the async handler of an ordered request has not ended. */
  working: Promise<unknown> | undefined;
  /** The page has given it up, but it is still on its way to the server. */
  isAborted = false;
  /** The script has answered it, and the chunks of its stream need no further step. */
  isAnsweredWhole = false;

  constructor(
    /** The name and the number of the call, such as `search#2`. */
    readonly id: string,
    /** How many requests, of any name, were made before it. */
    readonly serial: number,
    readonly spec: RequestSpec,
    readonly asked: Moment,
    private readonly owner: RequestOwner,
  ) {}

  /** Takes it off the list with no reply, as an abort does. One that has left the page may reach the server all the same. */
  readonly withdraw = (): void => {
    if (!this.isPending || this.isAborted) return;
    this.isAborted = this.inTransit && this.owner.outlivesAbort(this.id);
    if (!this.isAborted) this.close();
  };

  get inTransit(): boolean {
    return this.spec.handler !== undefined && this.outcome === undefined;
  }

  failure(error: unknown = this.spec.fault?.() ?? new Error(`${this.id} failed`)): Outcome {
    return { ok: false, error };
  }

  reachServer(): void {
    if (this.spec.handler) this.outcome ??= attempt(this.spec.handler);
    const value = this.outcome?.ok && this.outcome.value;
    if (this.spec.ordered && value instanceof Promise) this.follow(value);
    if (this.isAborted) this.close();
  }

  /** The network has gone, so its reply will be a failure. */
  cut(): void {
    if (this.isAborted) this.close();
    else if (this.spec.handler && !this.spec.cannotFail) this.outcome = this.failure();
  }

  deliver(outcome: Outcome): void {
    this.close();
    this.owner.handOver(this, outcome);
  }

  private follow(reply: Promise<unknown>): void {
    const end = (): void => {
      this.working = undefined;
    };
    this.working = reply.then(end, end);
  }

  private close(): void {
    if (!this.isPending) return;
    this.isPending = false;
    this.owner.remove(this);
  }
}
