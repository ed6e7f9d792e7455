import { Download } from './download';
import { breakOff, type NetworkContext, TaskQueue } from './lanes';
import type { BodySink, Exchange, Receiver, Reply } from './network';
import type { Outcome, PendingRequest, RequestSpec } from './request';
import { postRead, WholeBody } from './whole-body';

export interface CallSpec extends Omit<RequestSpec, 'handler' | 'onReply'> {
  /** Shown in reports, where the id leaves it out. */
  query: string;
  /** Asks the handlers for the reply. */
  serve(): Promise<Reply>;
  /** Makes the reply from a value that was given to `sim.resolve`. */
  replyWith(value: unknown): Promise<Reply>;
  /** Called as the headers reach the page. */
  arrived(reply: Reply): void;
  misuse(why: string): void;
}

/** One HTTP call in a run, from its request to the end of its response's body. */
export class Call implements Exchange {
  private readonly request: PendingRequest;
  private served: Promise<Reply> | undefined;
  private mayStream = true;
  /** The actions to run at the end of the reply's task. Defined only while that task runs. */
  private endOfTask: (() => void)[] | undefined;
  private overtook = false;
  private isAborted = false;
  private readonly body: WholeBody;
  private upload: TaskQueue | undefined;
  private download: Download | undefined;
  /** Fails the call. Defined while the reply has been delivered but its async handler has not finished. */
  private giveUp: (() => void) | undefined;

  constructor(
    private readonly context: NetworkContext,
    private readonly spec: CallSpec,
    receive: Receiver,
  ) {
    const handler = (): Promise<Reply> => {
      this.served = spec.serve();
      this.served.then(
        (reply) => this.noteServed(reply),
        () => this.noteServed(),
      );
      return this.served;
    };
    const onReply = (outcome: Outcome): void => this.inReplyTask(() => receive(this.replyFor(outcome)));
    this.request = context.requests.open({ ...spec, handler, onReply, mayStream: () => this.mayStream });
    // With `ordered`, a body must arrive before the next reply, so the search may not delay it.
    this.body = new WholeBody(context, this.request.id, !spec.ordered);
    if (spec.query) context.remark(`with ${spec.query}`);
    context.requests.whenOffline(() => this.cut());
  }

  abort(): void {
    this.isAborted = true;
    this.request.withdraw();
    this.upload?.clear();
    if (this.download) this.download.stop();
    else this.hangUp();
    this.body.abort();
  }

  soon(action: () => void): void {
    if (this.endOfTask) this.endOfTask.push(action);
    else postRead(this.context, this.request.id, action);
  }

  later(action: () => void): void {
    // A reply that overtakes waiting tasks brings its body in the same task. Otherwise React could never batch two
    // bodies into one render.
    if (this.overtook && this.endOfTask) this.body.now(action);
    else this.body.inTask(action);
  }

  withBody(action: () => void): void {
    this.body.now(action);
  }

  afterUpload(act: () => void): void {
    if (this.request.outcome?.ok === false || !this.context.world.version.request('HTTP as in a browser')) return;
    this.upload = new TaskQueue(this.context);
    this.upload.send({ id: `${this.request.id} upload`, verb: 'ended', act });
  }

  stream(reply: Reply, sink: BodySink): boolean {
    if (!reply.chunks || this.isAborted) return false;
    const { id, asked, isAnsweredWhole: flows } = this.request;
    const postedBefore = (): number | undefined => (this.endOfTask ? asked.posted : undefined);
    this.download = new Download(this.context, reply, sink, { id, flows, postedBefore, misuse: this.spec.misuse });
    return true;
  }

  private noteServed(reply?: Reply): void {
    this.mayStream = reply?.chunks !== undefined;
    // A request that was aborted in transit is served all the same.
    if (this.isAborted) this.hangUp();
  }

  private hangUp(): void {
    this.served?.then(
      (reply) => reply.hangUp?.(),
      () => {},
    );
  }

  private replyFor(outcome: Outcome): Promise<Reply> {
    const { spec, served } = this;
    this.upload?.clear();
    if (!outcome.ok || outcome.value !== served) this.hangUp();
    if (!outcome.ok) return Promise.reject(outcome.error);
    return new Promise((resolve, reject) => {
      this.giveUp = () => reject(spec.fault?.());
      const arrived = (reply: Reply): void => {
        if (this.isAborted || !this.giveUp) return;
        this.giveUp = undefined;
        spec.arrived(reply);
        this.context.remark(`status ${reply.status}${spec.query && ` for ${spec.query}`}`);
        resolve(reply);
      };
      const failed = (error: unknown): void => {
        this.giveUp = undefined;
        reject(error);
      };
      (served && outcome.value === served ? served : spec.replyWith(outcome.value)).then(arrived, failed);
    });
  }

  private inReplyTask(callback: () => void): void {
    const { loop } = this.context.world;
    const actions: (() => void)[] = [];
    this.overtook = loop.ready.length > 0;
    this.endOfTask = actions;
    loop.callback(callback);
    this.endOfTask = undefined;
    for (const action of actions) action();
  }

  private cut(): void {
    const act = this.giveUp;
    this.giveUp = undefined;
    this.mayStream = false;
    this.upload?.clear();
    this.download?.cut();
    if (act && !this.isAborted) breakOff(this.context, this.request.id, act);
  }
}
