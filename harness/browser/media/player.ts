import type { Task } from '../loop/event-loop';
import { dispatchTrusted } from '../window/jsdom-internals';
import { downloadMedia, type PlayerContext } from './download';

const [NETWORK_EMPTY, NETWORK_IDLE, NETWORK_LOADING, NETWORK_NO_SOURCE] = [0, 1, 2, 3];
const [HAVE_NOTHING, HAVE_ENOUGH_DATA] = [0, 4];
const SOURCE_NOT_SUPPORTED = 4;
const TIME_UPDATE_MS = 250;

interface PlayPromise {
  resolve(): void;
  reject(error: unknown): void;
}

/** One `<audio>` or `<video>`, as HTML's algorithms load and play it. The whole file arrives in one reply. */
export class Player {
  paused = true;
  seeking = false;
  readyState = HAVE_NOTHING;
  networkState = NETWORK_EMPTY;
  duration = Number.NaN;
  currentSrc = '';
  error: { code: number; message: string } | null = null;
  /** The position in seconds at `sinceMs`. */
  private position = 0;
  private sinceMs = 0;
  /** The interval that sends `timeupdate`. Defined while the media is playing. */
  private ticker: number | undefined;
  private mayAutoplay = true;
  private promises: PlayPromise[] = [];
  /** The queued tasks, each with what must happen even if a new load drops it. */
  private readonly tasks = new Map<Task, (() => void) | undefined>();
  /** Counts the loads, so that the steps of an earlier one can tell that they are out of date. */
  private loads = 0;
  /** Makes the request that `preload="none"` has put off. */
  private deferredRequest: (() => void) | undefined;
  private withdraw: (() => void) | undefined;

  constructor(
    private readonly element: HTMLMediaElement,
    private readonly context: PlayerContext,
  ) {}

  get ended(): boolean {
    return this.currentTime >= this.duration && !this.element.loop;
  }

  get currentTime(): number {
    if (this.ticker === undefined) return this.position;
    const played = ((this.context.world.clock.nowMs - this.sinceMs) / 1000) * this.element.playbackRate;
    return Math.min(this.position + played, this.duration);
  }

  set currentTime(seconds: number) {
    if (!Number.isFinite(Number(seconds))) throw new this.context.window.TypeError('currentTime must be finite.');
    this.moveTo(Math.max(0, Math.min(seconds, this.duration || Number.POSITIVE_INFINITY)));
    if (this.readyState === HAVE_NOTHING) return;
    this.seeking = true;
    this.queue('seeking');
    this.queue('timeupdate', () => Object.assign(this, { seeking: false }));
    for (const type of ['seeked', 'canplay', 'canplaythrough']) this.queue(type);
  }

  get isEmpty(): boolean {
    return this.networkState === NETWORK_EMPTY;
  }

  load(): void {
    this.withdraw?.();
    for (const [task, settle] of this.tasks) {
      this.context.world.loop.cancel(task);
      settle?.();
    }
    this.tasks.clear();
    if (this.networkState === NETWORK_IDLE || this.networkState === NETWORK_LOADING) this.queue('abort');
    if (!this.isEmpty) this.queue('emptied');
    this.stop();
    this.rejection('AbortError', 'The play() request was interrupted by a new load request.')();
    Object.assign(this, { paused: true, seeking: false, readyState: HAVE_NOTHING, duration: Number.NaN, position: 0 });
    Object.assign(this, { error: null, mayAutoplay: true, deferredRequest: undefined });
    this.selectSource();
  }

  play(): Promise<void> {
    const { window } = this.context;
    return new window.Promise((resolve, reject) => {
      if (this.error) throw new window.DOMException('The element has no supported sources.', 'NotSupportedError');
      this.promises.push({ resolve, reject });
      if (this.isEmpty) this.selectSource();
      if (this.ended) this.currentTime = 0;
      const wasPaused = this.paused;
      this.paused = this.mayAutoplay = false;
      if (wasPaused) this.queue('play');
      if (this.readyState === HAVE_ENOUGH_DATA) this.start(wasPaused);
      else if (wasPaused) this.queue('waiting');
      this.deferredRequest?.();
    });
  }

  pause(why = 'by a call to pause()'): void {
    this.mayAutoplay = false;
    if (this.paused) return;
    this.stop();
    this.paused = true;
    this.queue('timeupdate');
    this.queue('pause', undefined, this.rejection('AbortError', `The play() request was interrupted ${why}.`));
  }

  /** Queues a task that calls `before`, sends an event, and then settles the promises of `play` with `settle`. */
  private queue(
    type: string | undefined,
    before?: () => void,
    settle?: () => void,
    target: Element = this.element,
  ): void {
    const { window, world } = this.context;
    const run = (): void => {
      this.tasks.delete(task);
      before?.();
      if (type) dispatchTrusted(target, new window.Event(type));
      settle?.();
    };
    const task = world.loop.post({
      actor: 'browser',
      label: type ? `media event ${type}` : 'media task',
      quiet: true,
      run,
    });
    this.tasks.set(task, settle);
  }

  /** Takes the promises of `play` that are pending now, and returns a function that rejects them. */
  private rejection(name: string, message: string): () => void {
    const promises = this.promises.splice(0);
    return () => {
      for (const { reject } of promises) reject(new this.context.window.DOMException(message, name));
    };
  }

  /** The source is chosen in a microtask, so attributes and children that are set in the same task count. */
  selectSource(): void {
    const load = ++this.loads;
    this.networkState = NETWORK_NO_SOURCE;
    queueMicrotask(() => {
      if (load !== this.loads) return;
      const { element } = this;
      const sources = [...element.children].filter(({ localName }) => localName === 'source');
      const candidates = element.hasAttribute('src') ? [element] : sources;
      this.networkState = candidates.length > 0 ? NETWORK_LOADING : NETWORK_EMPTY;
      if (this.isEmpty) return;
      this.queue('loadstart');
      this.request(candidates, load);
    });
  }

  /** Asks for the first candidate, and goes on to the others if that fails. */
  private request([candidate, ...others]: Element[], load: number): void {
    const { element } = this;
    const source = candidate as HTMLSourceElement;
    const finish = (duration: number | undefined): void => {
      if (duration !== undefined) this.loaded(duration);
      else if (candidate === element) this.failed();
      else {
        // Only the `<source>` gets the event. After the last one, `play()` goes on waiting.
        this.queue('error', undefined, undefined, source);
        if (others.length > 0) this.request(others, load);
        else this.networkState = NETWORK_NO_SOURCE;
      }
    };
    const send = (): void => {
      this.deferredRequest = undefined;
      this.withdraw = downloadMedia(this.context, source, (duration) => {
        if (load === this.loads) this.queue(undefined, () => finish(duration));
      });
    };
    this.currentSrc = source.src;
    if (element.getAttribute('preload') === 'none' && this.paused && !element.autoplay) this.deferredRequest = send;
    else send();
  }

  private loaded(duration: number): void {
    Object.assign(this, { duration, readyState: HAVE_ENOUGH_DATA, networkState: NETWORK_IDLE });
    for (const type of ['durationchange', 'loadedmetadata', 'loadeddata', 'canplay']) this.queue(type);
    if (!this.paused) this.start(true);
    this.queue('canplaythrough');
    if (this.element.autoplay) this.queue(undefined, () => void (this.mayAutoplay && this.play().catch(() => {})));
  }

  private failed(): void {
    this.networkState = NETWORK_NO_SOURCE;
    const message = 'Failed to load because no supported source was found.';
    this.error = { code: SOURCE_NOT_SUPPORTED, message };
    this.queue('error', undefined, this.rejection('NotSupportedError', message));
  }

  private start(announces: boolean): void {
    const promises = this.promises.splice(0);
    this.queue(announces ? 'playing' : undefined, undefined, () => promises.map(({ resolve }) => resolve()));
    this.moveTo(this.currentTime);
    this.ticker ??= this.context.world.timers.set('timeupdate', () => this.tick(), TIME_UPDATE_MS, true);
  }

  private stop(): void {
    this.moveTo(this.currentTime);
    if (this.ticker !== undefined) this.context.world.timers.clear(this.ticker);
    this.ticker = undefined;
  }

  private moveTo(seconds: number): void {
    this.position = seconds;
    this.sinceMs = this.context.world.clock.nowMs;
  }

  private tick(): void {
    this.moveTo(this.currentTime);
    if (this.ended) {
      this.pause();
      this.queue('ended');
    } else if (this.position >= this.duration) this.currentTime = 0;
    else this.queue('timeupdate');
  }
}
