import { PointerEventsCheckLevel } from '@testing-library/user-event/dist/cjs/options.js';
import { ApiLevel } from '@testing-library/user-event/dist/cjs/utils/misc/level.js';
import {
  assertPointerEvents,
  hasPointerEvents,
} from '@testing-library/user-event/dist/cjs/utils/pointer/cssPointerEvents.js';
import type { Device } from './device';
import { capture } from './pointer-capture';

const LEFT = { name: 'MouseLeft', pointerType: 'mouse', button: 'primary' } as const;
const ROLES = 'button checkbox combobox link menuitem option radio switch tab'.split(' ');
const CONTROL = ['a[href]', 'button', 'label', 'summary', ...ROLES.map((role) => `[role="${role}"]`)].join();

function pathTo(element: Element): Element[] {
  const path: Element[] = [];
  for (let node: Element | null = element; node; node = node.parentElement) path.push(node);
  return path;
}

/** The mouse. With no layout, it is over the element that it was sent to, or what is left of its ancestors. */
export class Mouse {
  /** The element under the mouse, then its ancestors. */
  private path: Element[];

  constructor(private readonly device: Device) {
    this.path = [device.window.document.documentElement];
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
    this.cross(element);
    this.device.fire(element, 'pointermove');
    this.device.fire(element, 'mousemove');
  }

  press(): Promise<void> {
    const { userEvent } = this.device;
    capture.pressed = true;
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

  private get nearestOnPage(): Element {
    return this.path.find((element) => element.isConnected) as Element;
  }

  private position(): { target: Element } {
    const target = this.nearestOnPage;
    if (target !== this.path[0]) this.cross(target);
    return { target };
  }

  /** Chromium sends all the pointer's boundary events before the mouse's, and enters from the outside in. */
  private cross(to: Element): void {
    const from = this.nearestOnPage;
    const wasRemoved = from !== this.path[0];
    const before = pathTo(from);
    const after = pathTo(to);
    this.path = after;
    if (from === to && !wasRemoved) return;
    const left = before.filter((element) => !after.includes(element));
    const entered = after.filter((element) => !before.includes(element)).reverse();
    const { fire } = this.device;
    for (const kind of ['pointer', 'mouse']) {
      if (from !== to) fire(from, `${kind}out`, { relatedTarget: to });
      for (const element of left) fire(element, `${kind}leave`, { relatedTarget: to });
      fire(to, `${kind}over`, { relatedTarget: from });
      for (const element of entered) fire(element, `${kind}enter`, { relatedTarget: from });
    }
  }
}
