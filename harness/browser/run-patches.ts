import type { World } from '../loop/world';
import type { BrowserWindow } from './jsdom-internals';
import { captureJsdomTasks } from './jsdom-tasks';
import { lendGlobals } from './missing-globals';
import { layoutObservers } from './observers';
import { shieldStackFormatting, virtualiseCalendar } from './stand-ins';

/** Makes the window behave as a browser's for one run. Each function of the result undoes a part of that. */
export function patchForRun(window: BrowserWindow, world: World, _fail: (error: unknown) => void): (() => void)[] {
  return [
    captureJsdomTasks(world.loop),
    lendGlobals(window, layoutObservers(window, world)),
    shieldStackFormatting(window),
    virtualiseCalendar(window),
  ];
}
