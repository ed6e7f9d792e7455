import { PointerEventsCheckLevel } from '@testing-library/user-event/dist/cjs/options.js';
import type { Instance } from '@testing-library/user-event/dist/cjs/setup/setup.js';
import type { Mouse as VirtualMouse } from '@testing-library/user-event/dist/cjs/system/pointer/mouse.js';
import { ApiLevel } from '@testing-library/user-event/dist/cjs/utils/misc/level.js';
import {
  assertPointerEvents,
  hasPointerEvents,
} from '@testing-library/user-event/dist/cjs/utils/pointer/cssPointerEvents.js';
import type { World } from '../loop/world';
import type { Device } from './device';
import type { Init } from './events';
import { capture, MOUSE_ID } from './pointer-capture';

const LEFT = { name: 'MouseLeft', pointerType: 'mouse', button: 'primary' } as const;
const DOUBLE_TAP_MS = 400;
const ROLES = 'button checkbox combobox link menuitem option radio switch tab'.split(' ');
const CONTROL = ['a[href]', 'button', 'label', 'summary', ...ROLES.map((role) => `[role="${role}"]`)].join();

export function pathTo(element: Element): Element[] {
  const path: Element[] = [];
  for (let node: Element | null = element; node; node = node.parentElement) path.push(node);
  return path;
}

/**
 * Records an element's position in the tree. The returned function gives that element, or the one that a render has put
 * in its place, or else its nearest remaining ancestor.
 */
export function trackPosition(element: Element): () => Element {
  const path = pathTo(element);
  const indexes = path.map((node) => [...(node.parentElement?.children ?? [])].indexOf(node));
  return () => {
    let depth = path.findIndex(({ isConnected }) => isConnected);
    let found = path[depth] as Element;
    while (depth-- > 0) {
      const replacement = found.children[indexes[depth] as number];
      if (!replacement || replacement.localName !== path[depth]?.localName) break;
      found = replacement;
    }
    return found;
  };
}

const nearestOnPage = (path: Element[]): Element => path.find((element) => element.isConnected) as Element;

/**
 * The mouse. With no layout, it stays over the element that it was moved to or, if that is removed, over its nearest
 * remaining ancestor.
 */
export class Mouse {
  /**
   * The element under the mouse, followed by its ancestors. A tap changes the path for mouse events, but not that for
   * pointer events.
   */
  private readonly paths: Record<'pointer' | 'mouse', Element[]>;

  private lastTap: { element: Element; atMs: number } | undefined;

  constructor(
    private readonly device: Device,
    private readonly world: World,
  ) {
    const path = [device.window.document.documentElement];
    this.paths = { pointer: path, mouse: path };
    Object.assign(capture, { pressed: false, element: undefined });
  }

  /**
   * What the mouse hits when it is sent to `element`. A part of a control that has `pointer-events: none`
   * lets it through to the control. Any other such element gets user-event's explanation, as an error.
   */
  hitBy(element: Element): Element {
    // Computing styles is slow, and without a sheet or an inline style there is nothing to find.
    const styled = element.ownerDocument.styleSheets.length > 0 || element.closest('[style*="pointer-events"]');
    if (!styled) return element;
    const { userEvent } = this.device;
    const config = { ...userEvent.config, pointerEventsCheck: PointerEventsCheckLevel.EachApiCall };
    const checking = { ...userEvent, config, levelRefs: { [ApiLevel.Call]: {} } };
    const hit = pathTo(element).find((node) => hasPointerEvents(checking, node));
    if (hit === element || (hit && element.closest(CONTROL)?.contains(hit))) return hit;
    assertPointerEvents(checking, element);
    return element;
  }

  moveTo(element: Element): void {
    this.device.userEvent.system.pointer.resetClickCount();
    this.lastTap = undefined;
    this.arrive(element);
    this.device.fire(element, 'pointermove');
    this.device.fire(element, 'mousemove');
  }

  press(): Promise<void> {
    const { userEvent } = this.device;
    Object.assign(capture, { id: MOUSE_ID, pressed: true });
    return userEvent.system.pointer.press(userEvent, LEFT, this.position());
  }

  release(): Promise<void> {
    const { device } = this;
    const { userEvent } = device;
    const captor = capture.element?.isConnected ? capture.element : undefined;
    if (captor) device.fire(captor, 'gotpointercapture');
    const endCapture = (): void => {
      const wasPressed = capture.pressed;
      Object.assign(capture, { pressed: false, element: undefined });
      if (wasPressed && captor) device.fire(captor, 'lostpointercapture');
    };
    device.beforeClick = endCapture;
    const released = userEvent.system.pointer.release(userEvent, LEFT, captor ? { target: captor } : this.position());
    endCapture();
    return released;
  }

  /** The mouse events and the click that follow a finger's tap. With `clickOnly`, its `pointerdown` was prevented. */
  tap(beneath: () => Element, pointerId: number, clickOnly: boolean): void {
    const { userEvent, fire } = this.device;
    const { mouse } = userEvent.system.pointer as unknown as { mouse: VirtualMouse };
    const dispatchUIEvent: Instance['dispatchUIEvent'] = (target, type, init) =>
      fire(target, type, { ...(init as Init), ...(type === 'click' && { pointerId, pointerType: 'touch' }) });
    if (!this.continuesTaps(beneath())) mouse.resetClickCount();
    this.crossing('mouse', beneath())();
    if (!clickOnly) fire(beneath(), 'mousemove');
    for (const action of ['down', 'up'] as const) {
      mouse.position = { target: beneath() };
      mouse[action]({ ...userEvent, dispatchUIEvent }, LEFT, clickOnly);
    }
  }

  /** Whether this tap follows one on the same element soon enough to count as a double tap. */
  private continuesTaps(element: Element): boolean {
    const { clock, version } = this.world;
    const { lastTap } = this;
    this.lastTap = { element, atMs: clock.nowMs };
    const isQuick = lastTap?.element === element && clock.nowMs - lastTap.atMs <= DOUBLE_TAP_MS;
    return isQuick && version.request('input as in a browser');
  }

  private position(): { target: Element } {
    const target = nearestOnPage(this.paths.pointer);
    if (target !== this.paths.pointer[0]) this.arrive(target);
    return { target };
  }

  /** Chromium sends all the pointer's boundary events before the mouse's. */
  private arrive(to: Element): void {
    const crossings = (['pointer', 'mouse'] as const).map((kind) => this.crossing(kind, to));
    for (const cross of crossings) cross();
  }

  /**
   * Moves to `to`, and returns a function that sends the out, leave, over and enter events. The outermost element is
   * entered first.
   */
  private crossing(kind: 'pointer' | 'mouse', to: Element): () => void {
    const from = nearestOnPage(this.paths[kind]);
    const wasRemoved = from !== this.paths[kind][0];
    const before = pathTo(from);
    const after = pathTo(to);
    this.paths[kind] = after;
    const { fire } = this.device;
    return () => {
      if (from === to && !wasRemoved) return;
      if (from !== to) fire(from, `${kind}out`, { relatedTarget: to });
      for (const element of before) if (!after.includes(element)) fire(element, `${kind}leave`, { relatedTarget: to });
      fire(to, `${kind}over`, { relatedTarget: from });
      for (const element of after.toReversed()) {
        if (!before.includes(element)) fire(element, `${kind}enter`, { relatedTarget: from });
      }
    };
  }
}
