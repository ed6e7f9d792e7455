import { dispatchTrusted } from '../window/jsdom-internals';
import { withPassiveDefaults } from '../window/passive';
import type { Device } from './device';
import { type Mouse, pathTo, trackPosition } from './mouse';
import { capture } from './pointer-capture';

const POINT = { clientX: 0, clientY: 0, pageX: 0, pageY: 0, screenX: 0, screenY: 0, radiusX: 1, radiusY: 1, force: 1 };

/** One tap. The touch events stay with the element that was touched; the others go to what lies under the finger. */
export class Finger {
  private readonly path: Element[];
  private readonly touch: object;
  private readonly beneath: () => Element;
  /** The element that the pointer has entered. */
  private over: Element | undefined;
  private prevented = { pointer: false, touch: false };

  constructor(
    private readonly device: Device,
    private readonly mouse: Mouse,
    private readonly target: Element,
    private readonly pointerId: number,
  ) {
    this.path = pathTo(target);
    this.beneath = trackPosition(target);
    this.touch = { identifier: 0, target, ...POINT };
  }

  press(): void {
    const target = this.beneath();
    this.enter(target, 1);
    // A touch pointer is implicitly captured by the element that it touches.
    Object.assign(capture, { id: this.pointerId, pressed: true, element: target });
    this.prevented.pointer = !this.pointer(target, 'pointerdown', 1);
    this.prevented.touch = !this.touchEvent('touchstart');
  }

  lift(): void {
    const captor = capture.element?.isConnected ? capture.element : undefined;
    const target = captor ?? this.beneath();
    if (target !== this.over) this.enter(target, 0);
    if (captor) this.pointer(captor, 'gotpointercapture', 0);
    this.pointer(target, 'pointerup', 0);
    Object.assign(capture, { pressed: false, element: undefined });
    if (captor?.isConnected) this.pointer(captor, 'lostpointercapture', 0);
    const left = pathTo(target.isConnected ? target : this.beneath());
    if (target.isConnected) this.pointer(target, 'pointerout', 0);
    for (const element of left) this.pointer(element, 'pointerleave', 0);
    if (!this.touchEvent('touchend')) this.prevented.touch = true;
  }

  /** Sends the compatibility mouse events and the click that follow a tap. */
  click(): void {
    if (!this.prevented.touch) this.mouse.tap(this.beneath, this.pointerId, this.prevented.pointer);
  }

  private enter(target: Element, buttons: number): void {
    const inside = this.over ? this.path : [];
    this.over = target;
    this.pointer(target, 'pointerover', buttons);
    for (const element of pathTo(target).reverse()) {
      if (!inside.includes(element)) this.pointer(element, 'pointerenter', buttons);
    }
  }

  private pointer(target: Element, type: string, buttons: number): boolean {
    return this.device.fire(target, type, { pointerType: 'touch', pointerId: this.pointerId, buttons });
  }

  private touchEvent(type: 'touchstart' | 'touchend'): boolean {
    const { window, userEvent } = this.device;
    const list = (...touches: object[]): object =>
      Object.defineProperty(window.Array.from(touches), 'item', { value: (at: number) => touches[at] ?? null });
    const down = type === 'touchstart' ? [this.touch] : [];
    const lists = { touches: list(...down), targetTouches: list(...down), changedTouches: list(this.touch) };
    return withPassiveDefaults(window, this.path, (blocks) => {
      // The browser waits for the page only if a listener could stop it from scrolling.
      const init = { bubbles: true, cancelable: blocks || type === 'touchend', composed: true, view: window };
      const event = new window.TouchEvent(type, { ...init, ...userEvent.system.getUIEventModifiers() });
      for (const [name, value] of Object.entries(lists)) Object.defineProperty(event, name, { value });
      return dispatchTrusted(this.target, event);
    });
  }
}
