import { breakOff, describeData, type NetworkContext, ReplyQueue, TaskQueue } from './lanes';
import { type Caller, type Frame, type Line, LOST } from './network';

/** The server's end of a connection. */
export interface ServerEnd extends Line {
  readonly id: string;
  readonly caller: Caller;
  isOpen(): boolean;
}

/** Accepts a connection on the server, and returns the object that receives the page's messages. */
export type Accept = (end: ServerEnd) => Line;

/**
 * One connection of a socket. What the server sends is delivered like a reply. What the page sends reaches the server
 * in a task, so a scenario needs no step for it, but a search may delay it.
 */
export class Connection implements Line {
  private readonly id: string;
  private readonly up: TaskQueue;
  private readonly down: ReplyQueue;
  /** The server's listener. Defined while the server has the connection open. */
  private server: Line | undefined;
  private pageListens = true;
  private readonly counts = { send: 0, message: 0 };

  constructor(
    private readonly context: NetworkContext,
    private readonly caller: Caller,
    /** The connection's name in reports, followed by the aliases that a scenario may use. */
    private readonly names: [string, ...string[]],
    accept: Accept,
  ) {
    this.id = context.requests.nextId(names[0]);
    this.up = new TaskQueue(context);
    this.down = new ReplyQueue(context, this.id, () => {
      this.drop();
      caller.close(LOST, '');
    });
    const query = new URL(caller.url).search;
    if (context.requests.isOffline) this.cut();
    else
      this.up.send({ id: `${this.id} call`, verb: 'reached the server', detail: query, act: () => this.open(accept) });
    context.requests.whenOffline(() => this.cut());
  }

  send(frame: Frame, original?: unknown): void {
    if (!this.pageListens) return;
    const id = `${this.id} send#${++this.counts.send}`;
    this.up.send({
      id,
      verb: 'reached the server',
      detail: describeData(frame),
      act: () => this.server?.send(frame, original),
    });
  }

  /** Closes the connection from the page's side. The code `LOST` means that there is no closing handshake. */
  close(code: number, reason: string): void {
    if (!this.pageListens) return;
    const act = (): void => (code === LOST ? this.tellServer(code, reason) : this.closeAtServer(code, reason));
    if (code === LOST) this.stopListening(this.caller.kind === 'WebSocket');
    if (code === LOST && !this.server) this.up.clear();
    else this.up.send({ id: `${this.id} goodbye`, verb: 'reached the server', act });
  }

  private open(accept: Accept): void {
    const { id, caller, names } = this;
    const aliases = (kind: string): string[] => names.map((name) => `${name} ${kind}`);
    const send = (frame: Frame): void => {
      if (!this.server || !this.pageListens) return;
      const part = { id: `${id} message#${++this.counts.message}`, aliases: aliases('message'), verb: 'came' };
      this.down.send({ ...part, detail: describeData(frame), act: () => caller.send(frame) });
    };
    this.down.send({ id, aliases: names, verb: 'opened', act: caller.open });
    // The server may send or close inside `accept`, before its listener is known.
    let listener: Line | undefined;
    const early: [number, string][] = [];
    this.server = {
      send: (...message) => listener?.send(...message),
      close: (...how) => void (listener ? listener.close(...how) : early.push(how)),
    };
    listener = accept({
      id,
      caller,
      send,
      close: (code, reason) => this.closeAtServer(code, reason),
      isOpen: () => this.server !== undefined,
    });
    for (const how of early) listener.close(...how);
  }

  private closeAtServer(code: number, reason: string): void {
    const act = (): void => {
      this.pageListens = false;
      this.up.clear();
      this.caller.close(code, reason);
    };
    const part = { id: `${this.id} close`, aliases: this.names.map((name) => `${name} close`), verb: 'came', act };
    if (this.server && this.pageListens)
      this.down.send({ ...part, detail: `code ${code} ${reason}`.trim(), cannotFail: true });
    this.tellServer(code, reason);
  }

  private tellServer(code: number, reason: string): void {
    const { server } = this;
    this.server = undefined;
    server?.close(code, reason);
  }

  private stopListening(tellsPage: boolean): void {
    const act = (): void => this.caller.close(LOST, '');
    this.pageListens = false;
    this.down.clear();
    if (tellsPage) breakOff(this.context, this.id, act);
  }

  private drop(tellsPage = false): void {
    this.stopListening(tellsPage);
    this.up.clear();
    this.tellServer(LOST, '');
  }

  private cut(): void {
    this.drop(this.pageListens);
  }
}
