import { AsyncLocalStorage } from 'node:async_hooks';
import { createHash } from 'node:crypto';
import { seededRandom } from '../../trace/random';
import { callingPackage } from './package-loading';

/**
 * The random numbers of one run. At first all code draws from one stream. After `separate`, the numbers that the app
 * gets no longer depend on what its fake server or a loading package has drawn, and the other way round. So the id of
 * a new row is the same whatever the user did before, and the run that first loads a package is like the others.
 */
export class RandomStreams {
  private readonly streams = new Map<string, () => number>();
  /** Holds the id of the request whose handler is running, across that handler's awaits. */
  private serving: AsyncLocalStorage<string> | undefined;

  constructor(private readonly seed: number) {}

  readonly next = (): number => {
    const owner = this.serving && (callingPackage()?.isLoading ? 'a package' : this.serving.getStore());
    const stream = this.streams.get(owner ?? '') ?? this.open(owner);
    return stream();
  };

  /** Returns what has to be called when the run is over. */
  separate(): () => void {
    const serving = new AsyncLocalStorage<string>();
    this.serving = serving;
    return () => serving.disable();
  }

  /** Calls the handler of the request with this id. */
  serve<T>(id: string, handler: () => T): T {
    return this.serving ? this.serving.run(id, handler) : handler();
  }

  private open(owner = ''): () => number {
    const seed = owner ? createHash('sha256').update(`${this.seed} ${owner}`).digest().readInt32BE() : this.seed;
    const stream = seededRandom(seed);
    this.streams.set(owner, stream);
    return stream;
  }
}
