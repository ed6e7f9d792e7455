import { callerFile, callers } from './call-site';
import type { Clock } from './clock';

const READS_PER_MS = 1000;
/** Up to this many thousand reads in one task are ordinary work, not a wait. */
const FREE_THOUSANDS = 10;
/** Finding a reader is slow, so it is done only for the first reads of a task. */
const READS_TO_TRACE = 50;
const NOT_THE_APP =
  /[\\/]node_modules[\\/](react|react-dom|react-test-renderer|scheduler|fbjs|jsdom|msw|undici|@?vitest|jest-\w+)[\\/]|^node:|^$/;
const REACT_FILE = /[\\/]node_modules[\\/](react|react-dom|react-test-renderer|scheduler)[\\/]/;

/**
 * The clock as the app reads it. Time stands still within a task, so `while (Date.now() < end)`
 * would never end. Once the app has read the clock 10,000 times in a task, every further thousand
 * reads take a millisecond. React's own reads, of which a large render makes many, take none.
 */
export class BusyWait {
  /** Gives the milliseconds to add to one reading of the clock, from the names of the functions on the stack. */
  skew: ((callerNames: () => string[]) => number) | undefined;
  /**
   * Whether any code other than React's has read the clock. Only then can a pause with no timer in it change the
   * outcome.
   */
  appHasRead = false;
  /** True while React's scheduler reads the clock through the wrapper of `markSchedulersReads`. */
  schedulerReads = false;
  private reads = 0;
  private thousands = 0;

  constructor(private readonly clock: Clock) {}

  reset(): void {
    this.reads = 0;
    this.thousands = 0;
  }

  /** `entry` is the function that the reader called. */
  readNowMs(entry: (...args: never[]) => unknown): number {
    const { schedulerReads } = this;
    if (!schedulerReads) {
      if (!this.appHasRead && this.reads < READS_TO_TRACE) this.appHasRead = !NOT_THE_APP.test(callerFile(entry));
      const sampled = ++this.reads % READS_PER_MS === 0;
      if (sampled && !REACT_FILE.test(callerFile(entry)) && ++this.thousands > FREE_THOUSANDS) this.clock.tick(1);
    }
    const callerNames = (): string[] =>
      callers(entry, 4)
        .slice(schedulerReads ? 1 : 0)
        .map((frame) => frame.getFunctionName() ?? '');
    return this.clock.nowMs + (this.skew?.(callerNames) ?? 0);
  }
}
