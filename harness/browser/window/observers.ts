import type { World } from '../loop/world';

type Notify = (entries: object[], observer: object) => void;

function entryFor(target: Element): object {
  const contentRect = target.getBoundingClientRect();
  const size = [{ inlineSize: contentRect.width, blockSize: contentRect.height }];
  return { target, contentRect, borderBoxSize: size, contentBoxSize: size, devicePixelContentBoxSize: size };
}

/**
 * There is no layout, so it gives only the first notice that a browser sends after `observe`, at
 * the time when it sends it. Sizes are those of `getBoundingClientRect`.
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
