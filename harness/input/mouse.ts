import { PointerEventsCheckLevel } from '@testing-library/user-event/dist/cjs/options.js';
import { ApiLevel } from '@testing-library/user-event/dist/cjs/utils/misc/level.js';
import { assertPointerEvents } from '@testing-library/user-event/dist/cjs/utils/pointer/cssPointerEvents.js';
import type { Device } from './device';
import { capture } from './pointer-capture';

const LEFT = { name: 'MouseLeft', pointerType: 'mouse', button: 'primary' } as const;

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

  /** Throws, with user-event's explanation, if `pointer-events: none` lets the mouse pass through the element. */
  assertReachable(element: Element): void {
    // Computing styles is slow, and without a sheet or an inline style there is nothing to find.
    const styled = element.ownerDocument.styleSheets.length > 0 || element.closest('[style*="pointer-events"]');
    if (!styled) return;
    const { userEvent } = this.device;
    const config = { ...userEvent.config, pointerEventsCheck: PointerEventsCheckLevel.EachApiCall };
    assertPointerEvents({ ...userEvent, config, levelRefs: { [ApiLevel.Call]: {} } }, element);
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
