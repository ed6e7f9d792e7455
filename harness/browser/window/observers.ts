import type { World } from '../loop/world';
import type { BrowserWindow } from './jsdom-internals';
import { isShown } from './visibility';

type Notify = (entries: object[], observer: object) => void;

function defineObserver(world: World, entryFor: (target: Element) => object, deliver: (notify: () => void) => void) {
  return class {
    readonly #waiting = new Set<Element>();
    readonly #callback: Notify;

    constructor(callback: Notify) {
      this.#callback = callback;
    }

    observe(target: Element): void {
      this.#waiting.add(target);
      world.frames.beforePaint(this.#measure);
    }

    unobserve(target: Element): void {
      this.#waiting.delete(target);
    }

    disconnect(): void {
      this.#waiting.clear();
    }

    takeRecords(): object[] {
      return [];
    }

    readonly #measure = (): void =>
      deliver(() => {
        const entries = [...this.#waiting].map(entryFor);
        this.#waiting.clear();
        if (entries.length > 0) world.loop.callback(() => this.#callback(entries, this));
      });
  };
}

/**
 * There is no layout, so these give only the first notice that a browser sends after `observe`, at
 * the time when it sends it. Sizes are those of `getBoundingClientRect`; what is shown is in view.
 */
export function layoutObservers(window: BrowserWindow, world: World): Record<string, unknown> {
  const resizeEntry = (target: Element): object => {
    const contentRect = target.getBoundingClientRect();
    const size = [{ inlineSize: contentRect.width, blockSize: contentRect.height }];
    return { target, contentRect, borderBoxSize: size, contentBoxSize: size, devicePixelContentBoxSize: size };
  };
  const intersectionEntry = (target: Element): object => {
    const isIntersecting = isShown(target);
    const box = target.getBoundingClientRect();
    const boxes = { boundingClientRect: box, intersectionRect: box, rootBounds: null };
    return {
      target,
      isIntersecting,
      intersectionRatio: Number(isIntersecting),
      time: window.performance.now(),
      ...boxes,
    };
  };
  return {
    ResizeObserver: defineObserver(world, resizeEntry, (notify) => notify()),
    IntersectionObserver: defineObserver(world, intersectionEntry, (run) => {
      world.loop.post({ actor: 'browser', label: 'IntersectionObserver', run });
    }),
  };
}
