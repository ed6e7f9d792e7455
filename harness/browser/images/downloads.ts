import type { EventLoop } from '../loop/event-loop';
import type { Outcome } from '../network/request';
import type { Requests } from '../network/requests';
import type { BrowserWindow } from '../window/jsdom-internals';

export interface ImageSize {
  width?: number;
  height?: number;
}

export type ImageHandler = (url: string) => unknown;

/** One URL's image, which all the elements that show it share. */
export interface ImageDownload {
  url: string;
  /** Undefined while the image is loading, and null if it has failed. */
  size: Required<ImageSize> | null | undefined;
  waiters: Set<() => void>;
  withdraw(): void;
}

/** The images that are on their way or in the browser's memory. */
export class Downloads {
  handler: ImageHandler = () => {};
  private readonly byUrl = new Map<string, ImageDownload>();

  constructor(
    private readonly window: BrowserWindow,
    private readonly loop: EventLoop,
    private readonly requests: Requests,
  ) {}

  has(url: string): boolean {
    return this.byUrl.has(url);
  }

  get(url: string): ImageDownload {
    return this.byUrl.get(url) ?? this.start(url);
  }

  /** Removes a waiter, and withdraws the request if that was the last one. */
  leave(download: ImageDownload, waiter: () => void): void {
    if (!download.waiters.delete(waiter) || download.waiters.size > 0 || download.size !== undefined) return;
    download.withdraw();
    this.byUrl.delete(download.url);
  }

  private start(url: string): ImageDownload {
    const download: ImageDownload = { url, size: undefined, waiters: new Set(), withdraw() {} };
    this.byUrl.set(url, download);
    const { origin } = this.window.location;
    const isData = /^(data|blob):/.test(url);
    const name = isData
      ? url.replace(/[;,].*|(?<=^blob:).*/s, '')
      : url.startsWith(`${origin}/`)
        ? url.slice(origin.length)
        : url;
    const handler = (): unknown => this.handler(url);
    // The result of an async handler, or of a `data:` or `blob:` URL, arrives in an ordinary task and not as a reply.
    const inTask = (reply: Promise<unknown>): void => {
      const post = (outcome: Outcome): unknown =>
        this.loop.post({ actor: 'browser', label: `load of ${name}`, run: () => this.finish(download, outcome) });
      reply.then(
        (value) => post({ ok: true, value }),
        (error) => post({ ok: false, error }),
      );
    };
    const onReply = (outcome: Outcome): void => {
      const isLater = outcome.ok && typeof (outcome.value as Promise<unknown> | undefined)?.then === 'function';
      if (isLater) inTask(outcome.value as Promise<unknown>);
      else this.finish(download, outcome);
    };
    const aliases = ['image', url, name.replace(/\?.*/, '')];
    if (isData) inTask(Promise.resolve().then(handler));
    else download.withdraw = this.requests.open({ name, aliases, verb: 'loaded', handler, onReply }).withdraw;
    return download;
  }

  /** Ends the download. Each element that waits for it gets its event in a separate task. */
  private finish(download: ImageDownload, outcome: Outcome): void {
    const { width = 1, height = 1 } = ((outcome.ok && outcome.value) || {}) as ImageSize;
    download.size = outcome.ok ? { width, height } : null;
    if (!outcome.ok && this.byUrl.get(download.url) === download) this.byUrl.delete(download.url);
    const [first, ...others] = download.waiters;
    for (const waiter of others) {
      this.loop.post({ actor: 'browser', label: 'image event', run: () => download.waiters.has(waiter) && waiter() });
    }
    first?.();
  }
}
