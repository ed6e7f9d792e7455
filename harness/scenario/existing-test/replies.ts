import { createHash } from 'node:crypto';
import type { Outcome, PendingRequest, RequestSpec } from '../../browser/network/request';
import { preview } from '../../trace/preview';
import type { Run } from '../run';
import type { MockReply, ReplySchedule } from './types';

/** A reply, with what is needed only while its run lasts. */
export interface PendingReply extends MockReply {
  request: PendingRequest;
  /** The mock's own promise has settled. */
  settled: boolean;
}

export interface MockedRequest extends Partial<MockReply> {
  name: string;
  call?: RequestSpec['call'];
  /** The signal with which the app can cancel the request. Only `fetch` is known to reject on an abort. */
  signal?: AbortSignal;
  rejectsOnAbort?: boolean;
  describe?(value: unknown): string | Promise<string>;
}

/** A part of a path that may have been made up at random, and so differs between runs. */
const MADE_UP = /\/(?=[\w-]*[\dA-Z])[\w-]{16,}/g;

/** The promises that a test's mocks give the app. The reply schedule may hold back each of them. */
export class MockReplies {
  /** The latest await point, or undefined once the test is over. */
  point: number | undefined = 0;
  /** See `TestRunResult`. */
  unreal: string | undefined;
  /** Called for each request, and with `false` for each reply that comes. */
  onTraffic = (_asked: boolean): void => {};
  private readonly known = new Map<PendingRequest, PendingReply>();
  private readonly holds: Map<string, number>;
  private readonly counts = new Map<string, number>();
  private readonly ours = new WeakSet<object>();

  constructor(
    private readonly run: Pick<Run, 'requests' | 'recorder' | 'world' | 'writes'>,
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

  /** The pending replies that the schedule still holds back, in the order in which they will be released. */
  get held(): PendingReply[] {
    const { pending } = this;
    return [...this.holds.keys()].flatMap((key) => pending.filter((reply) => reply.key === key && this.isHeld(reply)));
  }

  get deliverable(): PendingReply[] {
    return this.pending.filter((reply) => reply.settled && !this.isHeld(reply));
  }

  /** The reply to a request. One that is new here was made by the run's own network, for an XHR or a socket. */
  of(request: PendingRequest): PendingReply {
    const known = this.known.get(request);
    if (known) return known;
    const { id, spec } = request;
    const facts = { sent: spec.name, oneTime: false, realTime: true, overNetwork: true, settled: true };
    const reply = { id, key: this.keyOf(id), askedAt: this.point ?? Number.MAX_SAFE_INTEGER, request, ...facts };
    this.known.set(request, reply);
    const { onReply } = spec;
    spec.onReply = (outcome) => {
      this.came(reply);
      onReply(outcome);
    };
    this.onTraffic(true);
    return reply;
  }

  dueAt(point: number): PendingReply[] {
    return this.held.filter(({ key }) => (this.holds.get(key) as number) <= point);
  }

  release({ key }: PendingReply): void {
    this.holds.delete(key);
  }

  /** Gives the promise that the app gets. That is the mock's own, unless the reply has to wait for a task of its own. */
  follow<Value>(mocked: MockedRequest, given: PromiseLike<Value>): PromiseLike<Value> {
    if (this.ours.has(given)) return given;
    const { name, call, signal, rejectsOnAbort, describe = preview, ...facts } = mocked;
    let settle = (): void => {};
    const request = this.run.requests.open({ name, call, handler: () => {}, onReply: () => settle() });
    const reply = Object.assign(this.of(request), { realTime: false, overNetwork: false, settled: false }, facts);
    const waits = reply.overNetwork || this.isHeld(reply);
    let outcome: Outcome;
    const askedIn = this.run.world.loop.current;
    const answered = (result: Outcome): void => {
      outcome = result;
      reply.settled = true;
      if (!result.ok) request.outcome = result;
      else if (call) call.reply = result.value;
      // A mock that sets a timer for some other purpose is instant all the same.
      if (!reply.overNetwork && this.run.world.loop.current === askedIn) reply.realTime = false;
      void Promise.resolve(result.ok ? describe(result.value) : 'fails').then((answer) =>
        Object.assign(reply, { answer }),
      );
      if (waits) return;
      request.withdraw();
      const [label, clause] = result.ok ? [`${reply.id} answered`, `${reply.id} was answered`] : [`${reply.id} failed`];
      this.run.recorder.beginMove({ actor: 'network', label, clause });
      this.run.writes?.causes.answered(reply.id);
      this.came(reply);
    };
    given.then(
      (value) => answered({ ok: true, value }),
      (error) => answered({ ok: false, error }),
    );
    if (!waits) return given;
    const promise = new Promise<Value>((resolve, reject) => {
      settle = () => (outcome.ok ? resolve(outcome.value as Value) : reject(outcome.error));
      signal?.addEventListener('abort', () => {
        if (!request.isPending) return;
        request.withdraw();
        if (!rejectsOnAbort) this.unreal = `the app cancelled ${reply.id}, and the mock does not say what follows`;
        reject(signal.reason ?? new DOMException('The operation was aborted.', 'AbortError'));
      });
    });
    this.ours.add(promise);
    return promise;
  }

  private came(reply: PendingReply): void {
    reply.cameAt = this.point;
    const { ended, trace } = this.run.recorder;
    if (!ended) reply.move = trace.moves.length - 1;
    this.onTraffic(false);
  }

  private keyOf(id: string): string {
    const name = id.replace(/#\d+$/, '').replace(MADE_UP, '/*');
    const count = (this.counts.get(name) ?? 0) + 1;
    this.counts.set(name, count);
    return createHash('sha256').update(`${name}#${count}`).digest('hex').slice(0, 5);
  }

  private isHeld({ key, askedAt }: PendingReply): boolean {
    return (this.holds.get(key) ?? 0) > askedAt;
  }
}
