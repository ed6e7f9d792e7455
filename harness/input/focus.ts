import { isDisabled } from '@testing-library/user-event/dist/cjs/utils/misc/isDisabled.js';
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
} from '../browser/jsdom-internals';
import { isShown } from '../browser/observers';
import type { Frames } from '../loop/frames';
import { endEdit, isField } from './fields';

/** Chromium's rules for gaining and losing the focus, where jsdom's differ. */
export class FocusRules {
  private readonly document: DocumentImpl;
  private readonly restorers: (() => void)[];
  private activatingLabel = false;

  constructor(
    private readonly window: BrowserWindow,
    private readonly frames: Frames,
  ) {
    this.document = implOf<DocumentImpl>(window.document);
    this.restorers = this.patch(this);
  }

  dispose(): void {
    for (const restore of this.restorers) restore();
  }

  beforeDispatch(target: TargetImpl, event: EventImpl): void {
    if (event.type === 'click' && this.activatingLabel) {
      this.activatingLabel = false;
      (target as NodeImpl).focus();
    }
    const field = event.type === 'blur' && event.isTrusted ? wrapperOf(target) : null;
    if (isField(field) && endEdit(field)) dispatchTrusted(field, new this.window.Event('change', { bubbles: true }));
  }

  /** An element that was disabled or hidden keeps the focus until the next frame. */
  afterMove(): void {
    if (this.focusIsStranded) this.frames.beforePaint(this.releaseStrandedFocus);
  }

  private get focused(): HTMLElement | null {
    const impl = this.document._lastFocusedElement;
    return impl && wrapperOf(impl);
  }

  private get focusIsStranded(): boolean {
    const { focused } = this;
    return focused !== null && (!isShown(focused) || ('disabled' in focused && isDisabled(focused)));
  }

  private readonly releaseStrandedFocus = (): void => {
    if (this.focusIsStranded) this.blur();
  };

  private blur(): void {
    const { focused, window } = this;
    if (!focused) return;
    this.document._lastFocusedElement = null;
    for (const type of ['blur', 'focusout']) {
      const init = { bubbles: type === 'focusout', composed: true, view: window };
      dispatchTrusted(focused, new window.FocusEvent(type, init));
    }
  }

  private patch(rules: FocusRules): (() => void)[] {
    const sample = (name: string): NodeImpl => implOf(this.window.document.createElement(name));
    function remove(original: NodeImpl['_remove']): NodeImpl['_remove'] {
      return function (this: NodeImpl, child, ...rest) {
        const node = wrapperOf<Node>(child);
        const parent = node.parentNode;
        if (rules.focused && node.contains(rules.focused)) rules.blur();
        // A `blur` listener may have removed it already.
        if (node.parentNode === parent) original.call(this, child, ...rest);
      };
    }
    function focus(original: NodeImpl['focus']): NodeImpl['focus'] {
      return function (this: NodeImpl) {
        if (isShown(wrapperOf(this))) original.call(this);
      };
    }
    function activateLabel(original: NodeImpl['_activationBehavior']): NodeImpl['_activationBehavior'] {
      return function (this: NodeImpl, event) {
        rules.activatingLabel = true;
        original.call(this, event);
        rules.activatingLabel = false;
      };
    }
    function reportValidity(original: NodeImpl['reportValidity']): NodeImpl['reportValidity'] {
      return function (this: NodeImpl) {
        const valid = original.call(this);
        const controls = [...wrapperOf<HTMLFormElement>(this).elements] as HTMLInputElement[];
        if (!valid) controls.find((control) => control.willValidate && !control.validity.valid)?.focus();
        return valid;
      };
    }
    return [
      patchMethod(sample('p'), '_remove', remove),
      patchMethod(sample('p'), 'focus', focus),
      patchMethod(sample('label'), '_activationBehavior', activateLabel),
      patchMethod(sample('form'), 'reportValidity', reportValidity),
    ];
  }
}
