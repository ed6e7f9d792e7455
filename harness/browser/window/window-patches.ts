import { installBinaryWork } from './binary';
import { supplyDialog } from './dialog';
import { holdEarlierTimers } from './earlier-timers';
import { closeNetworkInRuns } from './escapes';
import type { BrowserWindow } from './jsdom-internals';
import { countPromises } from './microtask-bound';
import { patchHistory, standInForPostMessage } from './navigation';
import { supplyLayoutMethods } from './no-layout';
import { standInForNode } from './node-work';
import { noteActiveListeners } from './passive';

/** Once for a window, before the stand-ins: patches that do nothing outside a run. */
export function patchWindow(window: BrowserWindow): void {
  holdEarlierTimers(window);
  standInForNode();
  installBinaryWork(window);
  closeNetworkInRuns();
  countPromises(window);
  noteActiveListeners(window);
  patchHistory(window);
  standInForPostMessage(window);
  supplyDialog(window);
  supplyLayoutMethods(window);
}
