import type { BrowserWindow } from '../window/jsdom-internals';
import { shortenComputedStyle } from './computed-style';
import { shortenDispatch } from './dispatch';
import { jsdomOf } from './jsdom-copy';
import { shortenSelectors } from './selectors';

let classesPatched = false;

/**
 * Installs faster versions of some jsdom functions, which give the same results. They apply only during a run, and must
 * be installed before all other patches.
 */
export function installShortcuts(window: BrowserWindow): void {
  const load = jsdomOf(window);
  if (!load) return;
  shortenComputedStyle(window, load);
  if (classesPatched) return;
  shortenSelectors(window, load);
  shortenDispatch(window, load);
  classesPatched = true;
}
