/** Keeps the replies of one queue in order, even if an async handler has not finished when its reply is delivered. */
export class InOrder {
  /** Resolves when the latest reply has reached the app. Undefined once it has. */
  private tail: Promise<unknown> | undefined;

  /** `inTask` resolves once it has run its action in a task. `working` is the reply, if that is a promise that has not settled. */
  deliver(
    handOver: () => void,
    working: Promise<unknown> | undefined,
    inTask: (action: () => void) => Promise<void>,
  ): void {
    const turn = this.tail?.then(() => inTask(handOver));
    if (!turn) handOver();
    if (!turn && !working) return;
    const tail = Promise.allSettled([turn, working]).then(() => {
      if (this.tail === tail) this.tail = undefined;
    });
    this.tail = tail;
  }

  get isBusy(): boolean {
    return this.tail !== undefined;
  }
}
