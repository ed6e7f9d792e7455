/** Next sends the calls of server actions one at a time. So the reply to each waits until the one before it has come. */
export class ActionQueue {
  /** Settles when the app has the reply to the latest call. It is undefined once that has happened. */
  private latest: Promise<unknown> | undefined;

  /** `given` is the mock's promise, and `follow` makes the app's promise from one that the queue has delayed. */
  add(
    given: PromiseLike<unknown>,
    follow: (delayed: PromiseLike<unknown>) => PromiseLike<unknown>,
  ): PromiseLike<unknown> {
    // A rejection that waits for its turn is not an unhandled one.
    given.then(undefined, () => {});
    const promise = follow(this.latest ? this.latest.then(() => given) : given);
    const end = (): void => {
      if (this.latest === delivered) this.latest = undefined;
    };
    const delivered: Promise<unknown> = Promise.resolve(promise).then(end, end);
    this.latest = delivered;
    return promise;
  }
}
