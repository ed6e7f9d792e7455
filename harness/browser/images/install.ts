import type { World } from '../loop/world';
import { type BrowserWindow, implOf, wrapperOf } from '../window/jsdom-internals';
import { replaceMember, replaceValue, type Undo } from '../window/properties';
import type { Viewport } from '../window/viewport';
import { isHiddenBySheet } from '../window/visibility';
import type { Downloads } from './downloads';
import { Loader, type LoaderContext } from './loader';

interface ImageImpl {
  _attrModified(name: string, value: string | null, oldValue: string | null): void;
  _attach(): void;
}

/** Lazy images, which start to load in the frame that brings them into view. */
function lazyImages({ frames, version }: World, viewport: Viewport): LoaderContext['whenSeen'] {
  const waiting = new Map<HTMLImageElement, () => void>();
  const isHidden = (image: Element): boolean => isHiddenBySheet(image) && version.request('images as in a browser');
  const seen = (): HTMLImageElement[] =>
    [...waiting.keys()].filter((image) => viewport.sees(image) && !isHidden(image));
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

/** Calls `changed` with the image of a `<picture>` whose children, or the attributes of whose sources, have changed. */
function followPictures({ document }: BrowserWindow, changed: (image: HTMLImageElement) => void): Undo[] {
  function follow(tag: string, method: string, pictureOf: (element: Element) => Element | null): Undo {
    const prototype = Object.getPrototypeOf(implOf(document.createElement(tag)));
    const original = prototype[method];
    return replaceValue(prototype, method, function (this: object, ...args: unknown[]) {
      const result = original.apply(this, args);
      const picture = pictureOf(wrapperOf(this));
      const image = picture?.localName === 'picture' && picture.querySelector('img');
      if (image) changed(image);
      return result;
    });
  }
  return [
    follow('source', '_attrModified', (source) => source.parentElement),
    ...['_insert', '_remove'].map((method) => follow('picture', method, (picture) => picture)),
  ];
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
  const publicPrototype = window.HTMLImageElement.prototype;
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
    ...followPictures(window, (image) => loaderOf(image).chooseAgain()),
    // Without the attribute, these give the natural size.
    ...(['width', 'height'] as const).map((side) => {
      const { get, set } = Object.getOwnPropertyDescriptor(publicPrototype, side) ?? {};
      return replaceMember(publicPrototype, side, {
        set,
        get(this: HTMLImageElement) {
          const natural = this.hasAttribute(side) ? 0 : loaderOf(this).naturalSize(side);
          return natural > 0 && loaderOf(this).isCurrent() ? natural : get?.call(this);
        },
      });
    }),
    replaceMember(publicPrototype, 'loading', {
      get(this: HTMLImageElement) {
        return this.getAttribute('loading') ?? 'auto';
      },
      set(this: HTMLImageElement, value: string) {
        if (loaderOf(this).isCurrent()) this.setAttribute('loading', value);
      },
    }),
    getter('complete', (loader) => loader.complete),
    getter('naturalWidth', (loader) => loader.naturalSize('width')),
    getter('naturalHeight', (loader) => loader.naturalSize('height')),
    getter('currentSrc', ({ download }) => (download && download.size !== undefined ? download.url : '')),
    replaceValue(publicPrototype, 'decode', function (this: HTMLImageElement) {
      return loaderOf(this).decode();
    }),
  ];
}
