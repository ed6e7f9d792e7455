import { InterleaveError } from '../errors/interleave-error';

export type Outcome = { ok: true; value: unknown } | { ok: false; error: unknown };

export interface PendingRequest {
  /** The name and the number of the call, such as `search#2`. */
  id: string;
  name: string;
  /** How many requests, of any name, were made before it. */
  serial: number;
  /** What a service's handler gave. Without one, only the script can settle the request. */
  outcome: Outcome | undefined;
  chain: number;
  deliver(outcome: Outcome): void;
}

export interface RequestListener {
  /** Returns the `chain` of the task that will bring the reply. */
  asked(id: string): number;
}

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

/** The requests of a run that have no reply yet, oldest first. */
export class Requests {
  readonly pending: PendingRequest[] = [];
  made = 0;
  private readonly counts = new Map<string, number>();

  constructor(private readonly listener: RequestListener) {}

  /** The requests whose replies come without the script's help. */
  get replies(): PendingRequest[] {
    return this.pending.filter((request) => request.outcome);
  }

  open<T>(name: string, handler?: () => unknown): Promise<T> {
    const count = (this.counts.get(name) ?? 0) + 1;
    this.counts.set(name, count);
    const id = `${name}#${count}`;
    const chain = this.listener.asked(id);
    return new Promise<T>((resolve, reject) => {
      const deliver = (outcome: Outcome): void => {
        this.pending.splice(this.pending.indexOf(request), 1);
        if (outcome.ok) resolve(outcome.value as T);
        else reject(outcome.error);
      };
      const request: PendingRequest = { id, name, serial: this.made++, outcome: undefined, chain, deliver };
      this.pending.push(request);
      if (handler) request.outcome = attempt(handler);
    });
  }

  /** The oldest request with this name, or the one with this id. */
  find(nameOrId: string): PendingRequest {
    const found = this.pending.find(({ name }) => name === nameOrId) ?? this.pending.find(({ id }) => id === nameOrId);
    if (found) return found;
    const [, name = nameOrId, number = 1] = /^(.*)#(\d+)$/.exec(nameOrId) ?? [];
    const settled = (this.counts.get(name) ?? 0) >= Number(number);
    const pending = this.pending.map(({ id }) => id).join(', ') || 'none';
    throw new InterleaveError(
      `No request ${JSON.stringify(nameOrId)} is pending: ${settled ? 'it has had its reply' : 'the app has not made it'}. ` +
        `Pending: ${pending}.`,
    );
  }
}
