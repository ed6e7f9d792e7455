import { InterleaveError } from '../../trace/interleave-error';
import type { CallRecord } from '../../trace/types';
import { InOrder } from './in-order';
import { type Moment, type Outcome, PendingRequest, type RequestOwner, type RequestSpec } from './request';

/** The callbacks through which `Requests` talks to its run. */
export interface RequestListener {
  asked(id: string, spec: RequestSpec): Moment;
  /** Calls the handler of the request with this id. */
  serve(id: string, handler: () => unknown): unknown;
  outlivesAbort(id: string): boolean;
  /** Asked before a reply waits for one that is ahead of it in its queue. */
  keepsOrder(): boolean;
  inTask(id: string, action: () => void): Promise<void>;
}

const NUMBERED = /^(.*)#(\d+)$/;

const isSpecial = ({ handler, ordered }: RequestSpec): boolean => !handler || ordered === true;

/** The requests of a run that have no reply yet, oldest first. */
export class Requests implements RequestOwner {
  readonly pending: PendingRequest[] = [];
  /** Every request that the app has made, oldest first. */
  readonly calls: CallRecord[] = [];
  made = 0;
  isOffline = false;
  private cuts: (() => void)[] = [];
  private readonly orders = new Map<string, InOrder>();
  private readonly counts = new Map<string, number>();
  /** For each alias, its requests in order, whether pending or not. */
  private readonly byAlias = new Map<string, PendingRequest[]>();

  /** How many pending requests have no handler or are ordered. While there are none, `replies` needs no filtering. */
  private special = 0;

  constructor(readonly listener: RequestListener) {}

  /**
   * The requests that the search may answer: those with a handler that are not behind an earlier request of an ordered
   * queue.
   */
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
    if (spec.call) this.calls.push(Object.assign(spec.call, { id }));
    if (isSpecial(spec)) this.special++;
    for (const alias of new Set(spec.aliases)) {
      if (!this.byAlias.get(alias)?.push(request)) this.byAlias.set(alias, [request]);
    }
    if (this.isOffline) request.cut();
    if (!spec.transit) request.reachServer();
    return request;
  }

  /** Makes something other than a request, such as a delayed task, wait among the pending replies. */
  hold(id: string, onReply: () => void): PendingRequest {
    const name = id.replace(/#\d+$/, '');
    return this.open({ name, id, verb: 'came', cannotFail: true, held: true, handler() {}, onReply });
  }

  /** Registers a callback for when the network goes offline. Open connections and streams use it to break off. */
  whenOffline(cut: () => void): void {
    this.cuts.push(cut);
  }

  goOffline(): void {
    this.isOffline = true;
    for (const cut of this.cuts.splice(0)) cut();
    for (const request of [...this.pending]) request.cut();
  }

  /** The id under which a delayed task waits. A name with no number in it, such as `file read`, gets one. */
  idForHeld(name: string): string {
    return /#\d/.test(name) ? name : this.nextId(name);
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
