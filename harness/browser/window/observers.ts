import type { World } from '../loop/world';

type Notify = (entries: object[], observer: object) => void;

function entryFor(target: Element): object {
  const contentRect = target.getBoundingClientRect();
  const size = [{ inlineSize: contentRect.width, blockSize: contentRect.height }];
  return { target, contentRect, borderBoxSize: size, contentBoxSize: size, devicePixelContentBoxSize: size };
}

/**
 * With no layout, sizes never change, so this `ResizeObserver` sends only the initial notification, in the frame after
 * `observe`. It reports the sizes of `getBoundingClientRect`.
 */
export function defineResizeObserver(world: World): object {
  return class ResizeObserver {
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

    readonly #measure = (): void => {
      const entries = [...this.#waiting].map(entryFor);
      this.#waiting.clear();
      if (entries.length > 0) world.loop.callback(() => this.#callback(entries, this));
    };
  };
}
