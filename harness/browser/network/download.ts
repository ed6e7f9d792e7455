import { binaryOf } from './bodies';
import {
  breakOff,
  type DeliveryQueue,
  describeData,
  type NetworkContext,
  type Part,
  ReplyQueue,
  TaskQueue,
} from './lanes';
import type { BodySink, Reply } from './network';

/** The server's stream is read this far ahead of the page, as a socket's buffer would let it. */
const MAX_CHUNKS_ON_THEIR_WAY = 64;

export interface DownloadOptions {
  id: string;
  /** True if the scenario has answered the whole call, so that the chunks arrive without further steps. */
  flows: boolean;
  /**
   * If a chunk leaves the server together with the headers, this gives how many tasks had been posted when the call was
   * made.
   */
  postedBefore(): number | undefined;
  /** Called when the handler's stream gives something other than bytes. */
  misuse(why: string): void;
}

/** A streamed body on its way to the page. */
export class Download {
  private readonly deliveries: DeliveryQueue;
  private isOver = false;
  /** Present once the stream has ended on the server. */
  private end: Part | undefined;
  /** The chunks that are on their way, oldest first. */
  private readonly chunks: Uint8Array[] = [];
  private resume = (): void => {};

  constructor(
    private readonly context: NetworkContext,
    private readonly reply: Reply,
    private readonly sink: BodySink,
    private readonly options: DownloadOptions,
  ) {
    this.deliveries = options.flows ? new TaskQueue(context) : new ReplyQueue(context, options.id, () => this.lose());
    this.readChunks().catch(() => this.finish('broke off', () => sink.lost()));
  }

  /** Called when the page stops reading the body. */
  stop(): void {
    if (!this.isOver && !this.end) this.reply.hangUp?.();
    this.isOver = true;
    this.deliveries.clear();
  }

  /** Called when the network goes offline. */
  cut(): void {
    if (this.isOver) return;
    this.stop();
    breakOff(this.context, this.options.id, () => this.sink.lost());
  }

  private lose(): void {
    this.stop();
    this.sink.lost();
  }

  private send(part: Part): void {
    if (!this.isOver) this.deliveries.send({ ...part, postedBefore: this.options.postedBefore() });
  }

  private finish(verb: string, tell: () => void): void {
    const act = (): void => {
      this.isOver = true;
      tell();
    };
    this.end = { id: `${this.options.id} end`, verb, act, cannotFail: true };
    this.send(this.end);
  }

  /**
   * Hands the oldest chunk to the page. A network keeps no borders between writes, so a search may join all the chunks
   * that are on their way into this one read.
   */
  private arrive(name: string): void {
    const { chunks, end } = this;
    const { detours } = this.context.world;
    const label = `${name} and the chunks after it came as one`;
    if (
      chunks.length > 1 &&
      detours.take(`${name} is joined`, label, ['replies', 'timers'], { since: 'chunks are joined' })
    ) {
      this.deliveries.clear();
      if (end) this.send(end);
      chunks.unshift(new Uint8Array(Buffer.concat(chunks.splice(0))));
    }
    this.sink.chunk(chunks.shift() as Uint8Array);
    this.resume();
  }

  private async readChunks(): Promise<void> {
    const { id, misuse } = this.options;
    let count = 0;
    for await (const value of this.reply.chunks as AsyncIterable<unknown>) {
      if (this.isOver) return;
      const bytes = binaryOf(value);
      if (!bytes)
        return misuse(`The stream that answers ${id} gave a ${typeof value}. Give it bytes, with a TextEncoder.`);
      if (bytes.length === 0) continue;
      const name = `${id} chunk#${++count}`;
      this.chunks.push(bytes);
      this.send({ id: name, verb: 'came', detail: describeData(bytes), act: () => this.arrive(name) });
      if (this.deliveries.length < MAX_CHUNKS_ON_THEIR_WAY) continue;
      await new Promise<void>((resume) => {
        this.resume = resume;
      });
    }
    this.finish('came', () => this.sink.end());
  }
}
