import type { World } from '../loop/world';
import type { Outcome } from '../network/request';
import type { Requests } from '../network/requests';
import type { BrowserWindow } from '../window/jsdom-internals';

/** In seconds. It is longer than `settle` and a search's pauses together, so a track ends only if a scenario means it to. */
const DEFAULT_DURATION = 600;

export interface MediaInfo {
  /** In seconds. */
  duration?: number;
}

export interface PlayerContext {
  window: BrowserWindow;
  world: World;
  requests: Requests;
  handler(url: string): unknown;
}

/**
 * Requests the `src` of a media element or a `<source>`. `done` gets the duration, or undefined if the request fails.
 * Returns a function that withdraws the request.
 */
export function downloadMedia(
  context: PlayerContext,
  source: HTMLSourceElement,
  done: (duration: number | undefined) => void,
): () => void {
  const { src: url } = source;
  const written = source.getAttribute('src');
  const handler = (): unknown => context.handler(url);
  function follow(reply: Promise<unknown>): void {
    reply.then(
      (info) => done((info as MediaInfo | undefined)?.duration ?? DEFAULT_DURATION),
      () => done(undefined),
    );
  }
  // An empty source fails, and these two kinds of URL need no network.
  if (!written || /^(data|blob):/.test(url)) {
    follow(written ? Promise.resolve().then(handler) : Promise.reject());
    return () => {};
  }
  const { origin } = context.window.location;
  const name = url.startsWith(`${origin}/`) ? url.slice(origin.length) : url;
  const aliases = ['media', url, written, name.replace(/\?.*/, '')];
  const onReply = (outcome: Outcome): void => follow(outcome.ok ? Promise.resolve(outcome.value) : Promise.reject());
  return context.requests.open({ name, aliases, verb: 'loaded', handler, onReply }).withdraw;
}
