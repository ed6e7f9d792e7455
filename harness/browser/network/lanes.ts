import type { Task } from '../loop/event-loop';
import type { World } from '../loop/world';
import type { PendingRequest, RequestSpec } from './request';
import type { Requests } from './requests';

/** The part of a run that carries calls and connections. */
export interface NetworkContext {
  readonly world: World;
  readonly requests: Requests;
  /** Adds a detail to the current move in reports. */
  remark(text: string): void;
}

/** One thing that travels over a connection, such as a chunk or a close. */
export interface Part extends Pick<RequestSpec, 'aliases' | 'cannotFail' | 'postedBefore'> {
  id: string;
  verb: string;
  detail?: string;
  act(): void;
}

/** One direction of a connection. Its parts keep their order, and each is a move. */
export interface DeliveryQueue {
  readonly length: number;
  send(part: Part): void;
  /** Drops what is on its way. */
  clear(): void;
}

function arrive(context: NetworkContext, { detail, act }: Part): void {
  if (detail) context.remark(detail);
  act();
}

/**
 * Delivers each part as a reply, so the scenario or the search decides when. If a part fails, the connection is lost.
 */
export class ReplyQueue implements DeliveryQueue {
  private readonly queue: { part: Part; request: PendingRequest }[] = [];

  constructor(
    private readonly context: NetworkContext,
    private readonly id: string,
    private readonly lost: () => void,
  ) {}

  get length(): number {
    return this.queue.length;
  }

  send(part: Part): void {
    const { id, verb, aliases, cannotFail, postedBefore } = part;
    const request = this.context.requests.open({
      ...{ id, verb, aliases, cannotFail, postedBefore },
      name: id.replace(/#\d+$/, ''),
      queue: this.id,
      ordered: true,
      pushed: true,
      handler() {},
      onReply: ({ ok }) => (ok ? this.deliverUpTo(request) : this.lost()),
    });
    this.queue.push({ part, request });
  }

  clear(): void {
    for (const { request } of this.queue.splice(0)) request.withdraw();
  }

  /**
   * A scenario may resolve a part that is not first in the queue. The parts before it are then delivered too, in order.
   */
  private deliverUpTo(last: PendingRequest): void {
    for (let next = this.queue.shift(); next; next = next.request === last ? undefined : this.queue.shift()) {
      next.request.withdraw();
      arrive(this.context, next.part);
    }
  }
}

/** Delivers each part in an ordinary task, so the scenario needs no step for it. A search may still delay it. */
export class TaskQueue implements DeliveryQueue {
  private readonly queue: { part: Part; chain: number }[] = [];
  private task: Task | undefined;

  constructor(private readonly context: NetworkContext) {}

  get length(): number {
    return this.queue.length;
  }

  send(part: Part, chain = this.context.world.loop.nextChain): void {
    this.queue.push({ part, chain });
    if (!this.task) this.postNext();
  }

  clear(): void {
    this.queue.length = 0;
    if (this.task) this.context.world.loop.cancel(this.task);
    this.task = undefined;
  }

  private postNext(): void {
    const [next] = this.queue;
    this.task = undefined;
    if (!next) return;
    const { id, verb } = next.part;
    const run = (): void => {
      this.queue.shift();
      arrive(this.context, next.part);
      // Run the microtasks now, so that tasks which the page posts for this part come before the next part.
      this.context.world.loop.callback(() => {});
      if (this.task === task) this.postNext();
    };
    const task = this.context.world.loop.post({ actor: 'network', label: `${id} ${verb}`, late: id, run }, next.chain);
    this.task = task;
  }
}

/** Tells the page, in a task that no search holds back, that its connection is gone. */
export function breakOff({ world }: NetworkContext, id: string, run: () => void): void {
  world.loop.post({ actor: 'network', label: `${id} broke off`, run });
}

/** What a chunk or a message holds, as reports show it. */
export function describeData(data: string | Uint8Array): string {
  const text = typeof data === 'string' ? data : Buffer.from(data.subarray(0, 200)).toString();
  const isText = typeof data === 'string' || !/[^\P{C}\s]|\ufffd./u.test(text);
  return isText ? JSON.stringify(text.slice(0, 200)) : `${data.length} bytes`;
}
