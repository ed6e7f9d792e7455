import { getUISelection } from '@testing-library/user-event/dist/cjs/document/UI.js';
import { hasOwnSelection } from '@testing-library/user-event/dist/cjs/utils/focus/selection.js';
import type { EventLoop } from '../loop/event-loop';
import { type BrowserWindow, dispatchTrusted } from '../window/jsdom-internals';

/** The owner of the selection, then its two ends. */
type Selected = [EventTarget, ...unknown[]];

function selected({ document }: BrowserWindow): Selected {
  const field = document.activeElement;
  if (field && hasOwnSelection(field)) {
    const { startOffset, endOffset } = getUISelection(field);
    return [field, startOffset, endOffset];
  }
  // Focusing a control moves jsdom's selection into it, and leaves Chromium's alone.
  const selection = field?.matches('button, input, select, a') ? null : document.getSelection();
  return [document, selection?.focusNode ?? null, selection?.focusOffset ?? 0];
}

/** Runs an input, and queues the events that tell of the selection that it made. */
export function announcingSelection<T>(window: BrowserWindow, loop: EventLoop, input: () => T): T {
  const before = selected(window);
  const result = input();
  const after = selected(window);
  const [owner, start, end] = after;
  const inField = owner !== window.document;
  if (start !== null && after.some((part, index) => part !== before[index])) {
    for (const type of inField && start !== end ? ['select', 'selectionchange'] : ['selectionchange']) {
      const run = (): void => void dispatchTrusted(owner, new window.Event(type, { bubbles: inField }));
      loop.post({ actor: 'browser', label: type, quiet: true, run });
    }
  }
  return result;
}
