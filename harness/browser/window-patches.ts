import { installBinaryWork } from './binary';
import { holdEarlierTimers } from './earlier-timers';
import { closeNetworkInRuns } from './escapes';
import type { BrowserWindow } from './jsdom-internals';
import { countPromises } from './microtask-bound';
import { standInForNode } from './node-work';

/** Once for a window, before the stand-ins: what brings the rarer kinds of work into a run, or keeps them out. */
export function patchWindow(window: BrowserWindow): void {
  holdEarlierTimers(window);
  standInForNode();
  installBinaryWork(window);
  closeNetworkInRuns(window);
  countPromises(window);
}
