import type { BrowserWindow } from '../window/jsdom-internals';
import { supplyInRuns } from '../window/stand-in';

const MOUSE_ID = 1;

/** The element that asked for the mouse, during a press. One slot, as there is one run at a time. */
export const capture: { pressed: boolean; element: Element | undefined } = { pressed: false, element: undefined };

/** The methods for pointer capture, which jsdom lacks. */
export function supplyPointerCapture(window: BrowserWindow): void {
  supplyInRuns(window.Element.prototype, {
    setPointerCapture(id: number) {
      if (id === MOUSE_ID && capture.pressed) capture.element = this;
    },
    releasePointerCapture(id: number) {
      if (this.hasPointerCapture(id)) capture.element = undefined;
    },
    hasPointerCapture(id: number) {
      return id === MOUSE_ID && capture.element === this;
    },
  });
}
