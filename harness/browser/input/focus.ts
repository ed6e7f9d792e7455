import { hasOwnSelection } from '@testing-library/user-event/dist/cjs/utils/focus/selection.js';
import { callers } from '../loop/call-site';
import type { World } from '../loop/world';
import {
  type BrowserWindow,
  type DocumentImpl,
  dispatchTrusted,
  type EventImpl,
  implOf,
  type NodeImpl,
  patchMethod,
  type TargetImpl,
  wrapperOf,
} from '../window/jsdom-internals';
import { isHiddenBySheet } from '../window/visibility';
import { endEdit, type Field, isField, selectAllOf } from './fields';
import { canHoldFocus, isFocusable, nextInTabOrder, type Place } from './focusable';
import type { InputMethod } from './input-method';

/**
 * The focus rules of the run in progress. They are global because all windows share jsdom's classes, which are patched
 * once.
 */
let rules: FocusRules | undefined;

/** Chromium's rules for gaining and losing the focus, where jsdom's differ. */
export class FocusRules {
  activatingLabel = false;
  /** While the window does not have the focus, `element.focus()` sends no events. */
  windowHasFocus = true;
  private readonly document: DocumentImpl;
  /** Where Tab goes on from while nothing has the focus. */
  private start: Place | undefined;

  constructor(
    readonly window: BrowserWindow,
    readonly world: World,
    private readonly inputMethod: Pick<InputMethod, 'interrupt' | 'drop'>,
  ) {
    this.document = implOf<DocumentImpl>(window.document);
    rules = this;
  }

  dispose(): void {
    this.inputMethod.drop();
    rules = undefined;
  }

  beforeDispatch(target: TargetImpl, event: EventImpl): void {
    if (event.type === 'click' && this.activatingLabel) {
      this.activatingLabel = false;
      (target as NodeImpl).focus();
    }
    if (!event.isTrusted) return;
    if (event.type === 'mousedown' && 'nodeType' in target) this.start = { node: wrapperOf(target), after: true };
    const field = event.type === 'blur' ? wrapperOf(target) : null;
    if (isField(field) && endEdit(field)) dispatchTrusted(field, new this.window.Event('change', { bubbles: true }));
  }

  /** An element that was disabled or hidden keeps the focus until the next frame. */
  afterMove(): void {
    if (this.focusIsStranded) this.world.frames.beforePaint(this.releaseStrandedFocus);
  }

  /**
   * Focuses an element if it can take the focus. For the user's own click, sheets are not consulted, because their
   * media queries cannot be evaluated.
   */
  focus(element: HTMLElement): void {
    if (element === this.focused || !isFocusable(element)) return;
    if (this.world.loop.inBrowserCode || !isHiddenBySheet(element)) this.moveTo(element);
  }

  tab(backwards: boolean): void {
    const { focused, start } = this;
    const from = focused ? { node: focused, after: false } : start?.node.isConnected ? start : undefined;
    const next = nextInTabOrder(this.window.document, from, backwards);
    this.moveTo(next ?? null);
    if (!next) this.start = undefined;
    else if (next.localName === 'input' && hasOwnSelection(next) && next === this.focused) selectAllOf(next);
  }

  /** Focuses or blurs the window. The focused element gets the same events, and stays `document.activeElement`. */
  focusWindow(gains: boolean): void {
    const tellWindow = (): unknown => dispatchTrusted(this.window, new this.window.Event(gains ? 'focus' : 'blur'));
    if (!gains) this.inputMethod.interrupt();
    this.windowHasFocus = gains;
    if (gains) tellWindow();
    const { focused } = this;
    for (const type of gains ? ['focus', 'focusin'] : ['blur', 'focusout']) {
      if (focused && focused === this.focused) this.fire(focused, type, null);
    }
    if (!gains) tellWindow();
  }

  beforeRemoval(node: Node): void {
    const { focused } = this;
    if (focused && node.contains(focused)) {
      this.inputMethod.drop();
      this.moveTo(null);
    }
    if (!this.start || !node.contains(this.start.node) || !node.parentNode) return;
    const { previousSibling, parentElement } = node;
    this.start = previousSibling
      ? { node: previousSibling, after: true }
      : ((parentElement && { node: parentElement, after: false }) ?? undefined);
  }

  private get focused(): HTMLElement | null {
    const impl = this.document._lastFocusedElement;
    return impl && wrapperOf(impl);
  }

  private get focusIsStranded(): boolean {
    const { focused } = this;
    return focused !== null && !canHoldFocus(focused);
  }

  private readonly releaseStrandedFocus = (): void => {
    if (this.focusIsStranded) this.moveTo(null);
  };

  private fire(target: Element, type: string, relatedTarget: Element | null): void {
    const { window } = this;
    const init = { bubbles: type === 'focusin' || type === 'focusout', composed: true, view: window, relatedTarget };
    dispatchTrusted(target, new window.FocusEvent(type, init));
  }

  /** Moves the focus and sends its events. If a listener moves the focus meanwhile, that move wins. */
  private moveTo(next: HTMLElement | null): void {
    this.inputMethod.interrupt();
    const { focused: previous, window } = this;
    const fire: FocusRules['fire'] = (...args) => void (this.windowHasFocus && this.fire(...args));
    if (previous) {
      this.document._lastFocusedElement = null;
      fire(previous, 'blur', next);
      fire(previous, 'focusout', this.focused ? null : next);
    }
    if (!next || this.focused || (previous && !canHoldFocus(next))) return;
    this.document._lastFocusedElement = implOf(next);
    this.start = { node: next, after: false };
    window.getSelection()?.collapse(next, 0);
    fire(next, 'focus', previous);
    if (this.focused === next) fire(next, 'focusin', previous);
  }
}

export function pressTab(backwards: boolean): void {
  rules?.tab(backwards);
}

/** Call it once for a process, as all windows share jsdom's classes. */
export function patchFocus({ document }: BrowserWindow): void {
  const sample = (name: string): NodeImpl => implOf(document.createElement(name));
  const rulesFor = ({ _ownerDocument }: NodeImpl): FocusRules | undefined =>
    rules && _ownerDocument === implOf(rules.window.document) ? rules : undefined;
  patchMethod(
    sample('p'),
    '_remove',
    (original) =>
      function (this: NodeImpl, child, ...rest) {
        if (!rules) return original.call(this, child, ...rest);
        const node = wrapperOf<Node>(child);
        const parent = node.parentNode;
        rules.beforeRemoval(node);
        // A `blur` listener may have removed it already.
        if (node.parentNode === parent) original.call(this, child, ...rest);
      },
  );
  // jsdom says whether an element has the focus, and a browser whether the window has.
  patchMethod(
    implOf<{ hasFocus(): boolean }>(document),
    'hasFocus',
    (original) =>
      function hasFocus(this: NodeImpl): boolean {
        if (original.call(this)) return true;
        // jsdom's selector engine asks this for `:focus`, and means jsdom's answer.
        const isForSelector = callers(hasFocus, 3).some((frame) =>
          /nwsapi|dom-selector/.test(frame.getFileName() ?? ''),
        );
        return !isForSelector && (rulesFor(this)?.world.version.request('input as in a browser') ?? false);
      },
  );
  patchMethod(
    sample('p'),
    'focus',
    (original) =>
      function (this: NodeImpl) {
        const own = rulesFor(this);
        if (own) own.focus(wrapperOf(this));
        else original.call(this);
      },
  );
  for (const tag of ['input', 'textarea']) {
    patchMethod(
      sample(tag),
      'select',
      (original) =>
        function (this: NodeImpl) {
          const field = wrapperOf<Field>(this);
          rulesFor(this)?.focus(field);
          original.call(this);
          if (rules && field.selectionStart === null && hasOwnSelection(field)) selectAllOf(field);
        },
    );
  }
  patchMethod(
    sample('label'),
    '_activationBehavior',
    (original) =>
      function (this: NodeImpl, event) {
        if (rules) rules.activatingLabel = true;
        original.call(this, event);
        if (rules) rules.activatingLabel = false;
      },
  );
}
