import { describeElement } from '../input/describe';
import { isField } from '../input/fields';
import type { InputTask } from '../input/user';
import type { World } from '../loop/world';
import { type BrowserWindow, implOf } from '../window/jsdom-internals';
import { computeStyles, type Styles } from './cascade';
import { ElementEffects, isAnimated } from './changes';
import { CssEffect, type CssEvent } from './effect';
import type { Style } from './values';

const differs = (a: Style | undefined, b: Style): boolean =>
  a?.size !== b.size || [...b].some(([name, value]) => a.get(name) !== value);

/**
 * Runs CSS transitions and animations. As in Chromium, a change of style counts from the next recalculation: at the
 * end of a frame, before an input, or when a script measures. Events are sent at the start of a frame.
 */
export class Animator {
  /** The transitions and animations that are running, or still have an event to send. */
  effects: CssEffect[] = [];
  private readonly byElement = new Map<Element, ElementEffects>();
  /** The style of each rendered element at the last recalculation. */
  private readonly shown = new Map<Element, Style>();
  private shownStyles: Styles | undefined;
  private latest: { stamp: unknown[]; styles: Styles } | undefined;
  private inputs = 0;

  constructor(
    private readonly window: BrowserWindow,
    private readonly world: World,
    private readonly send: (event: CssEvent) => void,
  ) {
    world.frames.watchers.add(this.askForFrame);
    world.frames.painters.add(this.paint);
    world.loop.guards.push({
      beforeMove: ({ actor }) => void ((actor === 'user' || actor === 'script') && this.recalculateIfSeen()),
      afterMove: (task) => task.actor === 'user' && this.afterInput(task),
    });
  }

  /** The styles of the page as it is now. They are computed again only after a change. */
  get styles(): Styles {
    const { document } = this.window;
    const rules = [...document.styleSheets].map(({ cssRules }) => cssRules.length).join();
    const stamp = [implOf<{ _version: number }>(document)._version, document.activeElement, rules, this.inputs];
    if (!this.latest || stamp.some((part, index) => part !== this.latest?.stamp[index])) {
      this.latest = { stamp, styles: computeStyles(this.window, this.world.version) };
    }
    return this.latest.styles;
  }

  recalculate(): void {
    const { styles, shown } = this;
    if (styles === this.shownStyles) return;
    this.shownStyles = styles;
    for (const element of shown.keys()) if (!styles.byElement.has(element)) this.forget(element);
    for (const [element, style] of styles.byElement) {
      const effects = this.byElement.get(element) ?? (isAnimated(style) ? this.track(element) : undefined);
      effects?.restyle(shown.get(element), style, styles.keyframes, this.world.clock.nowMs);
      shown.set(element, style);
    }
    this.schedule();
  }

  /** An element that leaves the page loses its style, even if it is put back at once. */
  removed(element: Element): void {
    if (!this.shown.has(element)) return;
    for (const part of [element, ...element.querySelectorAll('*')]) this.forget(part);
    this.schedule();
  }

  private afterInput({ gap }: InputTask): void {
    // An input can change what `:checked` matches without changing the document, so it invalidates the styles.
    this.inputs++;
    // Chromium recalculates styles here, because it needs a layout to tell what the mouse is over and to place a caret.
    if (gap === 'button' || isField(this.window.document.activeElement)) this.recalculateIfSeen();
  }

  private recalculateIfSeen(): void {
    if (!this.world.frames.suspended) this.recalculate();
  }

  private track(element: Element): ElementEffects {
    const { detours } = this.world;
    const startsAtOnce = (): boolean => detours.take('transition is early', 'the transition began at once', 'timers');
    const effects = new ElementEffects((kind, name, timing) => {
      const effect = new CssEffect(kind, element, name, timing, this.world.clock.nowMs);
      this.effects.push(effect);
      return effect;
    }, startsAtOnce);
    this.byElement.set(element, effects);
    return effects;
  }

  private forget(element: Element): void {
    this.shown.delete(element);
    if (!this.byElement.delete(element)) return;
    for (const effect of this.effects) if (effect.element === element) effect.cancel(this.world.clock.nowMs);
  }

  /** Asks for a frame only if a transition or an animation could start or stop in it. */
  private readonly askForFrame = (): void => {
    const { styles, shown } = this;
    if (styles === this.shownStyles) return;
    const matters = ([element, style]: [Element, Style]): boolean => {
      const before = shown.get(element);
      const name = style.get('animation-name') ?? 'none';
      return (before ? isAnimated(style) || this.byElement.has(element) : name !== 'none') && differs(before, style);
    };
    const hides = this.effects.some(({ element, isOver }) => !isOver && !styles.byElement.has(element));
    const defines = styles.keyframes.size !== (this.shownStyles?.keyframes.size ?? 0);
    if (hides || defines || [...styles.byElement].some(matters)) this.world.frames.beforePaint(this.paint);
  };

  private readonly paint = (): void => {
    this.recalculate();
    for (const effect of this.effects) effect.start(this.world.clock.nowMs);
    this.schedule();
  };

  private schedule(): void {
    const { clock, frames } = this.world;
    this.effects = this.effects.filter((effect) => !effect.isOver || effect.next(clock.nowMs));
    const coming = this.effects.flatMap((effect) => effect.next(clock.nowMs) ?? []);
    const [first] = coming.sort((a, b) => a.atMs - b.atMs);
    frames.animate(
      first && {
        atMs: first.atMs,
        label: `${first.type} of ${describeElement(first.effect.element)}`,
        endless: coming.every(({ type, effect }) => type.endsWith('iteration') && effect.activeMs === Infinity),
        step: this.sample,
      },
    );
  }

  private readonly sample = (): void => {
    const { clock, loop } = this.world;
    const events = this.effects.flatMap((effect) => effect.take(clock.nowMs)).sort((a, b) => a.atMs - b.atMs);
    loop.callback(() => {
      for (const { type, effect } of events) if (type.endsWith('end')) effect.onOver?.();
    });
    for (const event of events) this.send(event);
    this.schedule();
  };
}
