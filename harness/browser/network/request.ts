import type { CallRecord } from '../../trace/types';

export type Outcome = { ok: true; value: unknown } | { ok: false; error: unknown };

export interface ServiceOptions {
  /** Replies keep the order of their requests, as on one socket. */
  ordered?: boolean;
  /** The request's arrival at the server is a move of its own, and the handler runs then. Two saves can cross. */
  transit?: boolean;
}

export interface RequestSpec extends ServiceOptions {
  name: string;
  /** What it sends. Whoever opens the request adds the reply to this object, and `Requests` adds the id. */
  call?: Omit<CallRecord, 'id'>;
  /** Other names that `find` knows it by. */
  aliases?: readonly string[];
  /** With `ordered`, the name of the queue in which it keeps its order. The default is its own name. */
  queue?: string;
  /** Gives the reply. Without a handler, only a step of the scenario can settle the request. */
  handler?: () => unknown;
  /** Makes the error for a failed reply, if the scenario gives none. */
  fault?: () => unknown;
  /** Replaces the default id, which is the name and the number of the call. */
  id?: string;
  /** How its move reads after the id. Default: `answered`. */
  verb?: string;
  /** A search with `faults` never fails this request. */
  cannotFail?: boolean;
  /** True for a task that the search delays as if it were a reply. The app has not requested anything. */
  held?: boolean;
  /** True for a part of a connection, such as a message, which the server sends without a request. */
  pushed?: boolean;
  /** For data that left the server before this request was opened, how many tasks had been posted by then. */
  postedBefore?: number;
  /** Makes the status 500 reply that a search with `faults` tries. */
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
  readonly listener: { outlivesAbort(id: string): boolean; serve(id: string, handler: () => unknown): unknown };
  remove(request: PendingRequest): void;
  handOver(request: PendingRequest, outcome: Outcome): void;
}

/** Appended to a request's name, this makes `sim.resolve` deliver only the headers of a streamed reply. */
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
  /** Caches the move that delivers it, once the search has been offered that move. */
  offer: object | undefined;
  /** Defined while the async handler of an ordered request is still running. */
  working: Promise<unknown> | undefined;
  /** The page has given it up, but it is still on its way to the server. */
  isAborted = false;
  /** The scenario has answered it, so the chunks of its stream arrive without further steps. */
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

  /** Removes the request with no reply, as an abort does. A request that is in transit may still reach the server. */
  readonly withdraw = (): void => {
    if (!this.isPending || this.isAborted) return;
    this.isAborted = this.inTransit && this.owner.listener.outlivesAbort(this.id);
    if (!this.isAborted) this.close();
  };

  get inTransit(): boolean {
    return this.spec.handler !== undefined && this.outcome === undefined;
  }

  failure(error: unknown = this.spec.fault?.() ?? new Error(`${this.id} failed`)): Outcome {
    return { ok: false, error };
  }

  reachServer(): void {
    const { handler } = this.spec;
    if (handler) this.outcome ??= attempt(() => this.owner.listener.serve(this.id, handler));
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
