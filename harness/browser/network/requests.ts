import { InterleaveError } from '../../trace/interleave-error';
import { InOrder } from './in-order';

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

/** What the requests of a run tell it, and ask of it. */
export interface RequestListener {
  asked(id: string, spec: RequestSpec): Moment;
  outlivesAbort(id: string): boolean;
  /** Asked before a reply waits for one that is ahead of it in its queue. */
  keepsOrder(): boolean;
  inTask(id: string, action: () => void): Promise<void>;
}

interface RequestOwner extends Pick<RequestListener, 'outlivesAbort'> {
  remove(request: PendingRequest): void;
  handOver(request: PendingRequest, outcome: Outcome): void;
}

const NUMBERED = /^(.*)#(\d+)$/;

/** After the name of a call, it asks `sim.resolve` to leave the chunks of a stream waiting. */
export const HEADERS_ONLY = ' headers';

const isSpecial = ({ handler, ordered }: RequestSpec): boolean => !handler || ordered === true;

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

/** The requests of a run that have no reply yet, oldest first. */
export class Requests implements RequestOwner {
  readonly pending: PendingRequest[] = [];
  made = 0;
  isOffline = false;
  private cuts: (() => void)[] = [];
  private readonly orders = new Map<string, InOrder>();
  private readonly counts = new Map<string, number>();
  /** For each alias, its requests in order, whether pending or not. */
  private readonly byAlias = new Map<string, PendingRequest[]>();

  /** How many of those pending are not among `replies`, or may keep another out. */
  private special = 0;

  constructor(private readonly listener: RequestListener) {}

  /** The requests that can move on without the script's help. */
  get replies(): readonly PendingRequest[] {
    if (this.special === 0) return this.pending;
    const queued = new Set<string>();
    return this.pending.filter(({ spec: { name, queue = name, handler, ordered } }) => {
      if (!handler || queued.has(queue)) return false;
      if (ordered) queued.add(queue);
      return true;
    });
  }

  open(spec: RequestSpec): PendingRequest {
    const id = spec.id ?? this.nextId(spec.name);
    const request = new PendingRequest(id, this.made++, spec, this.listener.asked(id, spec), this);
    this.pending.push(request);
    if (isSpecial(spec)) this.special++;
    for (const alias of new Set(spec.aliases)) {
      if (!this.byAlias.get(alias)?.push(request)) this.byAlias.set(alias, [request]);
    }
    if (this.isOffline) request.cut();
    if (!spec.transit) request.reachServer();
    return request;
  }

  /** Lets what is no request wait as a reply does. */
  hold(id: string, onReply: () => void): PendingRequest {
    const name = id.replace(/#\d+$/, '');
    return this.open({ name, id, verb: 'came', cannotFail: true, held: true, handler() {}, onReply });
  }

  /** For a connection that outlasts its requests. */
  whenOffline(cut: () => void): void {
    this.cuts.push(cut);
  }

  goOffline(): void {
    this.isOffline = true;
    for (const cut of this.cuts.splice(0)) cut();
    for (const request of [...this.pending]) request.cut();
  }

  /** A task that may be held back is known by its name. One such as `file read`, with no number in it, gets one. */
  idForHeld(name: string): string {
    return /#\d/.test(name) ? name : this.nextId(name);
  }

  outlivesAbort(id: string): boolean {
    return this.listener.outlivesAbort(id);
  }

  remove(request: PendingRequest): void {
    this.pending.splice(this.pending.indexOf(request), 1);
    if (isSpecial(request.spec)) this.special--;
  }

  handOver({ id, spec, working }: PendingRequest, outcome: Outcome): void {
    const { name, queue = name, ordered, onReply } = spec;
    const order = ordered ? (this.orders.get(queue) ?? new InOrder()) : undefined;
    if (!order || (order.isBusy && !this.listener.keepsOrder())) return void onReply(outcome);
    this.orders.set(queue, order);
    order.deliver(
      () => onReply(outcome),
      working,
      (action) => this.listener.inTask(id, action),
    );
  }

  nextId(name: string): string {
    const count = (this.counts.get(name) ?? 0) + 1;
    this.counts.set(name, count);
    return `${name}#${count}`;
  }

  /** The oldest request with this name, or the one with this id. */
  find(nameOrId: string): PendingRequest | undefined {
    const [, alias = '', number] = NUMBERED.exec(nameOrId) ?? [];
    const numbered = this.byAlias.get(alias)?.[Number(number) - 1];
    return (
      this.pending.find(({ spec, isAborted }) => spec.name === nameOrId && !isAborted) ??
      this.pending.find(({ id }) => id === nameOrId) ??
      this.pending.find((request) => request === numbered || request.spec.aliases?.includes(nameOrId))
    );
  }

  notPending(nameOrId: string): InterleaveError {
    const [, name = nameOrId, number = 1] = NUMBERED.exec(nameOrId) ?? [];
    const why =
      (this.counts.get(name) ?? this.byAlias.get(name)?.length ?? 0) >= Number(number)
        ? 'it is already over'
        : 'the app has not made it';
    const pending = this.pending.map(({ id }) => id).join(', ') || 'none';
    return new InterleaveError(`No request ${JSON.stringify(nameOrId)} is pending: ${why}. Pending: ${pending}.`);
  }
}
