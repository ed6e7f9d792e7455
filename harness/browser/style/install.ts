import type { World } from '../loop/world';
import { defineEvent } from '../window/event-classes';
import { type BrowserWindow, dispatchTrusted, implOf, patchMethod, wrapperOf } from '../window/jsdom-internals';
import { lendGlobals, replaceMember, replaceValue, type Undo } from '../window/properties';
import { Animator } from './animator';
import { supportsCondition, supportsDeclaration } from './conditions';
import type { CssEffect, CssEvent } from './effect';
import { TIMING } from './longhands';
import { listIn, toMs } from './values';

/** Reading one of these makes the browser recalculate styles, which is how apps start a transition on a new element. */
const MEASURES =
  /^((offset|client|scroll)(Width|Height|Top|Left)|offsetParent|getBoundingClientRect|getClientRects|focus)$/;

function watchMeasures(owner: object, reflow: () => void): Undo[] {
  const measures = Object.entries(Object.getOwnPropertyDescriptors(owner)).filter(([name]) => MEASURES.test(name));
  return measures.flatMap(([name, descriptor]) => {
    const part = descriptor.get ? 'get' : 'value';
    if (typeof descriptor[part] !== 'function' || !descriptor.configurable) return [];
    const apply = (measure: () => unknown, self: unknown, args: unknown[]): unknown => {
      reflow();
      return Reflect.apply(measure, self, args);
    };
    return replaceMember(owner, name, { ...descriptor, [part]: new Proxy(descriptor[part], { apply }) });
  });
}

/**
 * Makes a computed style report live values for `transition-duration` and the other timing properties. Libraries read
 * them to know how long to wait, sometimes from an object that they got long before.
 */
function withTiming(style: CSSStyleDeclaration, element: Element, animator: Animator, reflow: () => void): object {
  function timing(property: string): string | undefined {
    reflow();
    const own = Object.hasOwn(TIMING, property) && animator.styles.byElement.get(element);
    if (!own) return undefined;
    const isTime = /(duration|delay)$/.test(property);
    return listIn(own, property)
      .map((item) => (isTime ? `${toMs(item) / 1000}s` : item))
      .join(', ');
  }
  return new Proxy(style, {
    get(_, key) {
      if (key === 'getPropertyValue') return (name: string) => timing(name) ?? style.getPropertyValue(name);
      const name = String(key).replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
      const value = timing(name) ?? Reflect.get(style, key);
      return typeof value === 'function' && key !== 'constructor' ? value.bind(style) : value;
    },
  });
}

/** The part of the `Animation` interface that libraries use to wait for one to finish. */
function handleOf(window: BrowserWindow, effect: CssEffect): object {
  const finished = new window.Promise((resolve, reject) => {
    const aborted = (): DOMException => new window.DOMException('The user aborted a request.', 'AbortError');
    effect.onOver = () => (effect.cancelledAtMs === undefined ? resolve(handle) : reject(aborted()));
  });
  finished.catch(() => {});
  const handle = {
    [effect.kind === 'transition' ? 'transitionProperty' : 'animationName']: effect.name,
    finished,
    get playState() {
      if (effect.isOver) return effect.cancelledAtMs === undefined ? 'finished' : 'idle';
      return effect.timing.paused ? 'paused' : 'running';
    },
  };
  const Class = effect.kind === 'transition' ? CSSTransition : CSSAnimation;
  return Object.setPrototypeOf(handle, Class.prototype);
}

class CSSTransition {}
class CSSAnimation {}

/** jsdom has none, and libraries use it to compare the name of an animation. */
const CSS = {
  escape: (name: string): string =>
    String(name).replace(/^(-?)(\d)|[^\w\u0080-\uffff-]/g, (all, sign, digit) =>
      digit ? `${sign}\\3${digit} ` : `\\${all}`,
    ),
};

/** Starts to run transitions and animations. Each function of the result undoes a part of that. */
export function installTransitions(window: BrowserWindow, world: World): Undo[] {
  const common = { elapsedTime: 0, pseudoElement: '' };
  const classes = {
    TransitionEvent: defineEvent('TransitionEvent', window.Event, { ...common, propertyName: '' }),
    AnimationEvent: defineEvent('AnimationEvent', window.Event, { ...common, animationName: '' }),
  };
  function send({ effect: { kind, element, name }, type, elapsedMs }: CssEvent): void {
    const Class = kind === 'transition' ? classes.TransitionEvent : classes.AnimationEvent;
    const fields = { propertyName: name, animationName: name, elapsedTime: elapsedMs / 1000 };
    dispatchTrusted(element, new Class(type, { bubbles: true, cancelable: true, ...fields }));
  }
  const animator = new Animator(window, world, send);
  // What the scenario reads between its steps must not change the run.
  const reflow = (): void => void (world.loop.current && animator.recalculate());
  const handles = new WeakMap<CssEffect, object>();

  function getAnimations(this: Element, { subtree = false } = {}): object[] {
    reflow();
    const own = animator.effects.filter(
      (it) => !it.isOver && (subtree ? this.contains(it.element) : it.element === this),
    );
    for (const effect of own) if (!handles.has(effect)) handles.set(effect, handleOf(window, effect));
    return window.Array.from(own, (effect) => handles.get(effect) as object);
  }

  function supports(...args: unknown[]): boolean {
    const [first = '', value] = args.map(String);
    // A lone declaration may be written without its brackets.
    const holds =
      value === undefined ? [first, `(${first})`].some(supportsCondition) : supportsDeclaration(first, value);
    return holds && world.version.request('CSS layers and conditions');
  }

  const { getComputedStyle } = window;
  const computed = (element: Element, pseudo?: string): object =>
    pseudo ? getComputedStyle(element, pseudo) : withTiming(getComputedStyle(element), element, animator, reflow);
  return [
    lendGlobals(window, { ...classes, CSSTransition, CSSAnimation, CSS: { ...CSS, supports } }),
    replaceValue(window, 'getComputedStyle', computed),
    replaceValue(window.Element.prototype, 'getAnimations', getAnimations),
    ...[window.Element, window.HTMLElement].flatMap(({ prototype }) => watchMeasures(prototype, reflow)),
    patchMethod(
      implOf(window.document),
      '_remove',
      (remove) =>
        function (this: unknown, child, ...rest) {
          remove.call(this, child, ...rest);
          animator.removed(wrapperOf(child));
        },
    ),
  ];
}
