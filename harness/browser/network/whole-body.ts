import type { Task } from '../loop/event-loop';
import type { NetworkContext } from './lanes';

/** Posts a task in which the page receives what the call `id` has brought. */
export function postRead({ world }: NetworkContext, id: string, run: () => void, late?: string): Task {
  return world.loop.post({ actor: 'network', label: `${id} read`, quiet: true, late, run });
}

/**
 * Decides when a body that is not streamed reaches the page. When the first reader asks for it, a search may delay it.
 */
export class WholeBody {
  private isAsked = false;
  private isAborted = false;
  /** The readers that wait for the body. Defined while the body is delayed. */
  private coming: { readers: (() => void)[]; cancel(): void } | undefined;
  private readonly lateId: string | undefined;

  constructor(
    private readonly context: NetworkContext,
    private readonly callId: string,
    mayBeLate: boolean,
  ) {
    this.lateId = mayBeLate ? `${callId} body` : undefined;
  }

  /** Calls `reader` at once, unless the body is delayed. */
  now(reader: () => void): void {
    const { world, requests } = this.context;
    const id = !this.isAsked && !this.isAborted && this.lateId;
    this.isAsked = true;
    if (id && world.detours.take(`${id} is late`, `${id} was slow`, 'replies', { kind: 'held', heldAs: id }))
      this.coming = { readers: [], cancel: requests.hold(id, () => this.arrive()).withdraw };
    if (this.coming) this.coming.readers.push(reader);
    else reader();
  }

  inTask(reader: () => void): void {
    const { context, callId } = this;
    if (this.isAborted && context.world.version.request('HTTP as in a browser')) reader();
    else if (this.isAsked) postRead(context, callId, () => this.now(reader));
    else {
      const task = postRead(context, callId, () => this.arrive(), this.lateId);
      this.isAsked = true;
      this.coming = { readers: [reader], cancel: () => context.world.loop.cancel(task) };
    }
  }

  /** Calls the waiting readers at once, so that they see the abort. */
  abort(): void {
    this.isAborted = true;
    if (!this.coming || !this.context.world.version.request('HTTP as in a browser')) return;
    this.coming.cancel();
    this.arrive();
  }

  private arrive(): void {
    const readers = this.coming?.readers ?? [];
    this.coming = undefined;
    for (const reader of readers) reader();
  }
}
