import { FRAME_MS } from '../loop/frames';
import type { CssEffect, Kind, Timing } from './effect';
import { covers } from './longhands';
import { eased, interpolates, listIn, type Style, toMs, valueIn } from './values';

interface Transition {
  effect: CssEffect;
  from: string;
  to: string;
  easing: string;
  /**
   * The end value of a transition that would reverse this one, and the share of its full duration that this one was
   * given.
   */
  origin: string;
  share: number;
}

/** The compositor animates these properties, and usually needs one more frame to report that a transition has begun. */
const COMPOSITED = /^(opacity|transform|translate|scale|rotate|filter)$/;

type Start = (kind: Kind, name: string, timing: Timing) => CssEffect;

function itemIn(style: Style, property: string, index: number): string {
  const items = listIn(style, property);
  return items[index % items.length] as string;
}

/** Whether an element with this style can start anything. */
export function isAnimated(style: Style): boolean {
  return style.has('transition-duration') || style.has('transition-delay') || style.has('animation-name');
}

/** The transitions and animations of one element: what a change of its style starts, reverses and cancels. */
export class ElementEffects {
  private readonly transitions = new Map<string, Transition>();
  /** An animation that has ended stays here for as long as the style names it, so that it does not start again. */
  private readonly animations = new Map<string, CssEffect>();

  constructor(
    private readonly start: Start,
    /** Whether a transition that one frame has shown is under way. */
    private readonly startsAtOnce: () => boolean,
  ) {}

  /** `before` is undefined for an element that was not rendered. */
  restyle(before: Style | undefined, after: Style, keyframes: Set<string>, nowMs: number): void {
    for (const property of new Set(before && [...before.keys(), ...after.keys(), ...this.transitions.keys()])) {
      this.transition(property, before as Style, after, nowMs);
    }
    const names = listIn(after, 'animation-name').map((name) => name.replace(/["']/g, ''));
    for (const [name, effect] of this.animations) {
      if (names.includes(name) && keyframes.has(name)) continue;
      effect.cancel(nowMs);
      this.animations.delete(name);
    }
    for (const [index, name] of names.entries()) {
      if (!keyframes.has(name)) continue;
      const item = (part: string): string => itemIn(after, `animation-${part}`, index);
      const timing = {
        delayMs: toMs(item('delay')),
        durationMs: Math.max(0, toMs(item('duration'))),
        rounds: Number(item('iteration-count').replace('infinite', 'Infinity')),
        paused: item('play-state') === 'paused',
      };
      this.animations.get(name)?.retime(timing, nowMs);
      if (!this.animations.has(name)) this.animations.set(name, this.start('animation', name, timing));
    }
  }

  /** CSS Transitions 1, "Starting of transitions". */
  private transition(property: string, before: Style, after: Style, nowMs: number): void {
    const known = this.transitions.get(property);
    const running = known && known.effect.elapsedMs(nowMs) < known.effect.activeMs && !known.effect.isOver && known;
    if (!running && before.get(property) === after.get(property)) return;
    const index = listIn(after, 'transition-property').findLastIndex((listed) => covers(listed, property));
    const to = valueIn(after, property);
    if (running && index >= 0 && running.to === to) return;
    let [from, origin, share] = [valueIn(before, property), valueIn(before, property), 1];
    if (running) {
      const { effect, easing } = running;
      const elapsedMs = effect.elapsedMs(nowMs);
      const isNew = elapsedMs > 0 && elapsedMs + effect.timing.delayMs <= FRAME_MS && COMPOSITED.test(property);
      const progress = isNew && !this.startsAtOnce() ? 0 : eased(easing, Math.max(0, elapsedMs / effect.activeMs || 0));
      // An intermediate value is given a text that equals no real value.
      from = origin = progress === 0 ? running.from : `${progress} of ${running.to}`;
      if (running.origin === to) {
        [origin, share] = [running.to, Math.min(1, Math.abs(progress * running.share + 1 - running.share))];
      }
      effect.cancel(nowMs);
    }
    this.transitions.delete(property);
    if (index < 0 || from === to || !interpolates(property, from, to)) return;
    const item = (part: string): string => itemIn(after, `transition-${part}`, index);
    const [delayMs, durationMs] = [toMs(item('delay')), Math.max(0, toMs(item('duration')))];
    if (delayMs + durationMs <= 0) return;
    const timing = { delayMs: delayMs * (delayMs < 0 ? share : 1), durationMs: durationMs * share };
    const effect = this.start('transition', property, { ...timing, rounds: 1, paused: false });
    this.transitions.set(property, { effect, from, to, easing: item('timing-function'), origin, share });
  }
}
