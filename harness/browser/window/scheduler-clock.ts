import { callerFile } from '../loop/call-site';
import { active } from './active';
import type { BrowserWindow } from './jsdom-internals';

const SCHEDULER_FILE = /[\\/]scheduler[\\/](cjs|umd)[\\/]/;

/**
 * A run needs to know whether the app reads the clock, but inspecting the stack at each read is slow. Nearly all reads
 * come from React's `scheduler` package, which keeps the `performance` object that it finds when it loads. So that
 * package gets a clock which marks its reads.
 */
export function markSchedulersReads(window: BrowserWindow): void {
  let { performance } = window;
  const marked = (real: Performance): Pick<Performance, 'now'> => ({
    now() {
      const busyWait = active.run?.world.busyWait;
      if (busyWait) busyWait.schedulerReads = true;
      const nowMs = real.now();
      if (busyWait) busyWait.schedulerReads = false;
      return nowMs;
    },
  });
  const get = (): object => (!active.run && SCHEDULER_FILE.test(callerFile(get)) ? marked(performance) : performance);
  const set = (next: Performance): void => {
    performance = next;
  };
  Object.defineProperty(window, 'performance', { configurable: true, enumerable: true, get, set });
}
