import type { BrowserWindow } from '../window/jsdom-internals';
import { supplyInRuns } from '../window/stand-in';

export const MOUSE_ID = 1;

/** The element that has captured the pointer during a press. It is global, as there is only one run at a time. */
export const capture: { id: number; pressed: boolean; element: Element | undefined } = {
  id: MOUSE_ID,
  pressed: false,
  element: undefined,
};

/** The methods for pointer capture, which jsdom lacks. */
export function supplyPointerCapture(window: BrowserWindow): void {
  supplyInRuns(window.Element.prototype, {
    setPointerCapture(id: number) {
      if (id === capture.id && capture.pressed) capture.element = this;
    },
    releasePointerCapture(id: number) {
      if (this.hasPointerCapture(id)) capture.element = undefined;
    },
    hasPointerCapture(id: number) {
      return id === capture.id && capture.element === this;
    },
  });
}
