import { createHash } from 'node:crypto';
import type { Outcome, PendingRequest } from '../../browser/network/request';
import { preview } from '../../trace/preview';
import type { Run } from '../run';
import type { MockReply, ReplySchedule } from './types';

/** A reply, with what only this play needs to know of it. */
export interface PendingReply extends MockReply {
  request: PendingRequest;
  /** The fake has given it. */
  settled: boolean;
}

export interface MockedRequest extends Pick<PendingReply, 'sent' | 'oneTime' | 'realTime' | 'overNetwork'> {
  name: string;
  /** What the app has to cancel it with. Only `fetch` is known to reject then. */
  signal?: AbortSignal;
  rejectsOnAbort?: boolean;
  describe?(value: unknown): string | Promise<string>;
}

/** A part of a path that may have been made up at random, and so differs between plays. */
const MADE_UP = /\/(?=[\w-]*[\dA-Z])[\w-]{16,}/g;

/** The promises that a test's fakes give the app, each of which an order may hold back. */
export class MockReplies {
  /** The last gap, or undefined once the test is over. */
  point: number | undefined = 0;
  unreal: string | undefined;
  /** Called for each request, and with `false` for each reply that comes. */
  onTraffic = (_asked: boolean): void => {};
  private readonly known = new Map<PendingRequest, PendingReply>();
  private readonly holds: Map<string, number>;
  private readonly counts = new Map<string, number>();
  private readonly ours = new WeakSet<object>();

  constructor(
    private readonly run: Pick<Run, 'requests' | 'recorder' | 'world'>,
    held: ReplySchedule['held'],
  ) {
    this.holds = new Map(held);
  }

  get all(): MockReply[] {
    return [...this.known.values()].map(({ request, settled, ...reply }) => reply);
  }

  get pending(): PendingReply[] {
    return this.run.requests.replies.map((request) => this.of(request));
  }

  /** Those that wait for the order's leave, first to come first. */
  get held(): PendingReply[] {
    const { pending } = this;
    return [...this.holds.keys()].flatMap((key) => pending.filter((reply) => reply.key === key && this.isHeld(reply)));
  }

  get deliverable(): PendingReply[] {
    return this.pending.filter((reply) => reply.settled && !this.isHeld(reply));
  }

  /** A request that the run's own network made, as for XHR, is as real as any. */
  of(request: PendingRequest): PendingReply {
    let reply = this.known.get(request);
    if (reply) return reply;
    const { id, spec } = request;
    const facts = { sent: spec.name, oneTime: false, realTime: true, overNetwork: true, settled: true };
    reply = { id, key: this.keyOf(id), askedAt: this.point ?? Number.MAX_SAFE_INTEGER, request, ...facts };
    this.known.set(request, reply);
    this.onTraffic(true);
    return reply;
  }

  dueAt(point: number): PendingReply[] {
    return this.held.filter(({ key }) => (this.holds.get(key) as number) <= point);
  }

  release({ key }: PendingReply): void {
    this.holds.delete(key);
  }

  came(reply: PendingReply): void {
    reply.cameAt = this.point;
    this.onTraffic(false);
  }

  /** Gives the promise for the app: the fake's own, unless the reply has to wait for a move. */
  follow<Value>(call: MockedRequest, given: PromiseLike<Value>): PromiseLike<Value> {
    if (this.ours.has(given)) return given;
    const { name, signal, rejectsOnAbort, describe = preview, ...facts } = call;
    let settle = (_: Outcome): void => {};
    let outcome: Outcome | undefined;
    const onReply = (): void => settle(outcome as Outcome);
    const request = this.run.requests.open({ name, handler: () => {}, onReply });
    const reply = Object.assign(this.of(request), facts, { settled: false });
    const waits = reply.overNetwork || this.isHeld(reply);
    const askedIn = this.run.world.loop.current;
    const answered = (result: Outcome): void => {
      outcome = result;
      reply.settled = true;
      if (!result.ok) request.outcome = result;
      // A mock that sets a timer for some other purpose is instant all the same.
      if (!reply.overNetwork && this.run.world.loop.current === askedIn) reply.realTime = false;
      void Promise.resolve(result.ok ? describe(result.value) : 'fails').then((answer) =>
        Object.assign(reply, { answer }),
      );
      if (waits) return;
      request.withdraw();
      const [label, clause] = result.ok ? [`${reply.id} answered`, `${reply.id} was answered`] : [`${reply.id} failed`];
      this.run.recorder.beginMove({ actor: 'network', label, clause });
      this.came(reply);
    };
    given.then(
      (value) => answered({ ok: true, value }),
      (error) => answered({ ok: false, error }),
    );
    const promise = !waits
      ? given
      : new Promise<Value>((resolve, reject) => {
          settle = (result) => (result.ok ? resolve(result.value as Value) : reject(result.error));
          signal?.addEventListener('abort', () => {
            if (!this.run.requests.pending.includes(request)) return;
            request.withdraw();
            if (!rejectsOnAbort) this.unreal = `the app cancelled ${reply.id}, and the mock does not say what follows`;
            reject(signal.reason ?? new DOMException('The operation was aborted.', 'AbortError'));
          });
        });
    if (waits) this.ours.add(promise);
    return promise;
  }

  private keyOf(id: string): string {
    const name = id.replace(/#\d+$/, '').replace(MADE_UP, '/*');
    this.counts.set(name, (this.counts.get(name) ?? 0) + 1);
    return createHash('sha256')
      .update(`${name}#${this.counts.get(name)}`)
      .digest('hex')
      .slice(0, 5);
  }

  private isHeld({ key, askedAt }: PendingReply): boolean {
    return (this.holds.get(key) ?? 0) > askedAt;
  }
}
