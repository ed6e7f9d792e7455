import type { Task } from '../loop/event-loop';
import type { World } from '../loop/world';
import { type BrowserWindow, dispatchTrusted } from '../window/jsdom-internals';
import type { Downloads, ImageDownload } from './downloads';
import { sourceOf } from './source';

export interface LoaderContext {
  window: BrowserWindow;
  world: World;
  downloads: Downloads;
  /** Calls `load` once a lazy image is in view. */
  whenSeen(image: HTMLImageElement, load: () => void): void;
}

/** The loading of one `<img>`, as Chromium's `ImageLoader` does it. */
export class Loader {
  download: ImageDownload | undefined;
  /** A load that has yet to start, in a microtask or when the image comes into view. */
  private pending: (() => void) | undefined;
  private chosenUrl: string | null = null;
  private event: Task | undefined;
  private decodes: ((decoded: boolean) => void)[] = [];

  constructor(
    private readonly image: HTMLImageElement,
    private readonly context: LoaderContext,
  ) {}

  get complete(): boolean {
    return !this.pending && (!this.download || this.download.size !== undefined);
  }

  /** The width or the height of the loaded image in the page's pixels, or 0. */
  naturalSize(side: 'width' | 'height'): number {
    const { density } = sourceOf(this.image, this.isCurrent);
    const pixels = this.download?.size?.[side] ?? 0;
    return density !== 1 && pixels > 0 && this.isCurrent() ? Math.floor(pixels / density) : pixels;
  }

  /** Called when the `<source>` elements beside the image may have changed. */
  chooseAgain(): void {
    // A load that has yet to start will choose its source then.
    if (!this.pending && this.url !== this.chosenUrl && this.isCurrent()) this.update();
  }

  /**
   * Called when an attribute has changed. A cached image is complete at once, and any other starts to load in a
   * microtask.
   */
  update(): void {
    const { image, context } = this;
    for (const settle of this.decodes.splice(0)) settle(false);
    this.pending = undefined;
    const url = this.url;
    if (!url || context.downloads.has(url)) {
      this.load();
      return;
    }
    const load = (): void => void (this.pending === load && this.load());
    this.pending = load;
    queueMicrotask(() => {
      if (this.pending !== load) return;
      if (image.getAttribute('loading') !== 'lazy') return load();
      this.drop();
      context.whenSeen(image, load);
    });
  }

  decode(): Promise<void> {
    const { window } = this.context;
    return new window.Promise((resolve, reject) => {
      const fail = (): void => reject(new window.DOMException('The source image cannot be decoded.', 'EncodingError'));
      const settle = (decoded: boolean): void => (decoded ? resolve() : fail());
      if (this.complete) this.post('decode', () => settle(Boolean(this.download?.size)));
      else this.decodes.push(settle);
    });
  }

  /** The absolute URL to load. It is null if the image has no source, and empty if the source is not a valid URL. */
  private get url(): string | null {
    const source = sourceOf(this.image, this.isCurrent).url;
    const base = this.context.window.document.baseURI;
    return source && (URL.canParse(source, base) ? new URL(source, base).href : '');
  }

  private load(): void {
    const { url, download: previous } = this;
    const { downloads, window } = this.context;
    this.pending = undefined;
    this.chosenUrl = url;
    if (previous?.url === url && previous?.size === undefined) return;
    this.drop();
    // A template's images wait until they are put on the page.
    if (url === null || this.image.ownerDocument !== window.document) return;
    this.download = url ? downloads.get(url) : undefined;
    if (this.complete) this.event = this.post(url ? 'load of a known image' : 'error of an image', this.announce);
    else this.download?.waiters.add(this.announce);
  }

  readonly isCurrent = (): boolean => this.context.world.version.request('images as in a browser');

  private drop(): void {
    if (this.download) this.context.downloads.leave(this.download, this.announce);
    if (this.event) this.context.world.loop.cancel(this.event);
    this.download = undefined;
  }

  private post(label: string, run: () => void): Task {
    return this.context.world.loop.post({ actor: 'browser', label, run });
  }

  private readonly announce = (): void => {
    const { window } = this.context;
    const loaded = Boolean(this.download?.size);
    const decodes = this.decodes.splice(0);
    if (decodes.length > 0) this.post('decode', () => decodes.map((settle) => settle(loaded)));
    dispatchTrusted(this.image, new window.Event(loaded ? 'load' : 'error'));
  };
}
