import type { World } from '../loop/world';
import { type BrowserWindow, implOf, wrapperOf } from '../window/jsdom-internals';
import { replaceMember, replaceValue, type Undo } from '../window/properties';
import type { Viewport } from '../window/viewport';
import type { Downloads } from './downloads';
import { Loader, type LoaderContext } from './loader';

interface ImageImpl {
  _attrModified(name: string, value: string | null, oldValue: string | null): void;
  _attach(): void;
}

/** Lazy images, which start to load in the frame that brings them into view. */
function lazyImages({ frames }: World, viewport: Viewport): LoaderContext['whenSeen'] {
  const waiting = new Map<HTMLImageElement, () => void>();
  const seen = (): HTMLImageElement[] => [...waiting.keys()].filter((image) => viewport.sees(image));
  const look = (): void => void (seen().length > 0 && frames.beforePaint(loadSeen));
  function loadSeen(): void {
    for (const image of seen()) {
      waiting.get(image)?.();
      waiting.delete(image);
    }
    if (waiting.size === 0) frames.watchers.delete(look);
  }
  return (image, load) => {
    waiting.set(image, load);
    frames.watchers.add(look);
  };
}

/** Makes the window's images load. Each function of the result undoes a part of that. */
export function installImages(window: BrowserWindow, world: World, downloads: Downloads, viewport: Viewport): Undo[] {
  const context = { window, world, downloads, whenSeen: lazyImages(world, viewport) };
  const loaders = new WeakMap<HTMLImageElement, Loader>();
  function loaderOf(image: HTMLImageElement): Loader {
    if (!loaders.has(image)) loaders.set(image, new Loader(image, context));
    return loaders.get(image) as Loader;
  }
  const prototype: ImageImpl = Object.getPrototypeOf(implOf(window.document.createElement('img')));
  const { _attrModified: modified, _attach: attach } = prototype;
  const getter = (name: string, read: (loader: Loader) => unknown): Undo =>
    replaceMember(prototype, name, {
      get(this: ImageImpl) {
        return read(loaderOf(wrapperOf(this)));
      },
    });

  for (const image of window.document.images) loaderOf(image).update();
  return [
    replaceValue(
      prototype,
      '_attrModified',
      function (this: ImageImpl, name: string, value: string | null, old: string | null) {
        modified.call(this, name, value, old);
        const loader = loaderOf(wrapperOf(this));
        const wakes = name === 'loading' && old === 'lazy' && !loader.complete;
        if (name === 'src' || (name === 'srcset' && value !== old) || wakes) loader.update();
      },
    ),
    // An image that comes from a template, or was created before `sim.images` was called, starts to load when it is
    // attached.
    replaceValue(prototype, '_attach', function (this: ImageImpl) {
      attach.call(this);
      const loader = loaderOf(wrapperOf(this));
      if (loader.complete && !loader.download) loader.update();
    }),
    getter('complete', (loader) => loader.complete),
    getter('naturalWidth', ({ download }) => download?.size?.width ?? 0),
    getter('naturalHeight', ({ download }) => download?.size?.height ?? 0),
    getter('currentSrc', ({ download }) => (download && download.size !== undefined ? download.url : '')),
    replaceValue(window.HTMLImageElement.prototype, 'decode', function (this: HTMLImageElement) {
      return loaderOf(this).decode();
    }),
  ];
}
