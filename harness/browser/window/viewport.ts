import type { World } from '../loop/world';
import type { BrowserWindow } from './jsdom-internals';
import { isHiddenBySheet, isShown } from './visibility';

export type InView = (element: Element) => unknown;

/** The state of one `IntersectionObserver`: its targets, and the entries that have not been delivered yet. */
interface Observation {
  /** Whether each target was intersecting in its last entry. The value is undefined before the first entry. */
  targets: Map<Element, boolean | undefined>;
  queue: IntersectionObserverEntry[];
  notify(entries: IntersectionObserverEntry[]): void;
}

function marginOf(text = ''): string {
  const [top, right = top, bottom = top, left = right] = (text.trim() || '0px').split(/\s+/);
  return `${top} ${right} ${bottom} ${left}`;
}

/**
 * Decides which elements are in view. By default every rendered element is, and an observer gets only its initial
 * entry. Once the scenario has given a predicate, observers are notified of each change, in a task after the frame that
 * shows it.
 */
export class Viewport {
  readonly IntersectionObserver: object;
  private predicate: InView | undefined;
  private readonly observations = new Set<Observation>();

  constructor(
    private readonly window: BrowserWindow,
    private readonly world: World,
  ) {
    this.IntersectionObserver = this.defineObserver();
  }

  set(predicate: InView): void {
    this.predicate = predicate;
    this.world.frames.watchers.add(this.askForFrame);
  }

  sees(element: Element): boolean {
    const { predicate } = this;
    return isShown(element) && (!predicate || (Boolean(predicate(element)) && !isHiddenBySheet(element)));
  }

  private changes({ targets }: Observation): [Element, boolean][] {
    const asked = [...targets].filter(([, told]) => this.predicate || told === undefined);
    const answers = asked.map(([target]): [Element, boolean] => [target, this.sees(target)]);
    return answers.filter(([target, seen]) => seen !== targets.get(target));
  }

  private readonly askForFrame = (): void => {
    if ([...this.observations].some((observation) => this.changes(observation).length > 0))
      this.world.frames.beforePaint(this.measure);
  };

  private readonly measure = (): void => {
    const observations = [...this.observations].filter((observation) => this.enqueue(observation));
    if (observations.length > 0) this.post(() => observations.forEach(this.deliver));
  };

  private post(run: () => void): void {
    this.world.loop.post({ actor: 'browser', label: 'IntersectionObserver', run });
  }

  private enqueue(observation: Observation): boolean {
    for (const [target, isIntersecting] of this.changes(observation)) {
      const box = target.getBoundingClientRect();
      const boxes = { boundingClientRect: box, intersectionRect: box, rootBounds: null };
      const time = this.window.performance.now();
      observation.targets.set(target, isIntersecting);
      observation.queue.push({ target, isIntersecting, intersectionRatio: Number(isIntersecting), time, ...boxes });
    }
    return observation.queue.length > 0;
  }

  private readonly deliver = (observation: Observation): void => {
    const entries = this.window.Array.from(observation.queue.splice(0));
    if (entries.length > 0) this.world.loop.callback(() => observation.notify(entries));
  };

  private defineObserver(): object {
    const viewport = this;
    return class IntersectionObserver {
      readonly root: Element | Document | null;
      readonly rootMargin: string;
      readonly thresholds: number[];
      readonly #observation: Observation;
      readonly #firstNotice = (): void =>
        viewport.post(() => void (viewport.enqueue(this.#observation) && viewport.deliver(this.#observation)));

      constructor(callback: (entries: object[], observer: object) => void, options?: IntersectionObserverInit) {
        this.root = options?.root ?? null;
        this.rootMargin = marginOf(options?.rootMargin);
        this.thresholds = [options?.threshold ?? 0].flat().sort((a, b) => a - b);
        this.#observation = { targets: new Map(), queue: [], notify: (entries) => callback.call(this, entries, this) };
      }

      observe(target: Element): void {
        if (viewport.predicate && this.#observation.targets.has(target)) return;
        this.#observation.targets.set(target, undefined);
        viewport.observations.add(this.#observation);
        viewport.world.frames.beforePaint(viewport.predicate ? viewport.measure : this.#firstNotice);
      }

      unobserve(target: Element): void {
        this.#observation.targets.delete(target);
        this.#observation.queue = this.#observation.queue.filter((entry) => entry.target !== target);
      }

      disconnect(): void {
        for (const target of this.#observation.targets.keys()) this.unobserve(target);
        viewport.observations.delete(this.#observation);
      }

      takeRecords(): object[] {
        return this.#observation.queue.splice(0);
      }
    };
  }
}
