import type { BrowserWindow } from '../window/jsdom-internals';
import { shortenComputedStyle } from './computed-style';
import { shortenDispatch } from './dispatch';
import { jsdomOf } from './jsdom-copy';
import { shortenSelectors } from './selectors';

let classesPatched = false;

/** Quicker ways to the answers that jsdom gives. They apply only during a run, and go beneath all other patches. */
export function installShortcuts(window: BrowserWindow): void {
  const load = jsdomOf(window);
  if (!load) return;
  shortenComputedStyle(window, load);
  if (classesPatched) return;
  shortenSelectors(window, load);
  shortenDispatch(window, load);
  classesPatched = true;
}
