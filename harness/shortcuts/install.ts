import type { BrowserWindow } from '../browser/jsdom-internals';
import { shortenComputedStyle } from './computed-style';
import { jsdomOf } from './jsdom-copy';
import { shortenSelectors } from './selectors';

let classesPatched = false;

/** Quicker ways to the answers that jsdom gives. They apply only during a run. */
export function installShortcuts(window: BrowserWindow): void {
  const load = jsdomOf(window);
  if (!load) return;
  shortenComputedStyle(window, load);
  if (!classesPatched) shortenSelectors(window, load);
  classesPatched = true;
}
