import type { World } from '../loop/world';
import { cloneIn } from './clone';
import { realWorkGuard } from './escapes';
import type { BrowserWindow } from './jsdom-internals';
import { captureJsdomTasks } from './jsdom-tasks';
import { microtaskGuard } from './microtask-bound';
import { lendGlobals } from './missing-globals';
import { defineResizeObserver } from './observers';
import { createScheduler } from './post-task';
import { shieldStackFormatting, virtualiseCalendar } from './stand-ins';

/** Makes the window behave as a browser's for one run. Each function of the result undoes a part of that. */
export function patchForRun(window: BrowserWindow, world: World, fail: (error: unknown) => void): (() => void)[] {
  world.loop.guards.push(realWorkGuard(fail), microtaskGuard(window, fail));
  return [
    captureJsdomTasks(world.loop),
    lendGlobals(window, {
      ResizeObserver: defineResizeObserver(world),
      scheduler: createScheduler(window, world),
      structuredClone: (value: unknown) => cloneIn(window, value),
    }),
    shieldStackFormatting(window),
    virtualiseCalendar(window),
  ];
}
