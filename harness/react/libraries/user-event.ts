import { checkRelease } from './libraries';
import { wrapTimers } from './library-timers';

const NAME = '@testing-library/user-event';
/** Earlier releases do not wait at the end of a call, and their calls are followed as waits. */
const FOLLOWED_RELEASES = '>=14.2';
const FILE = /testing-library.user-event/;

/** Testing Library passes each wait, and user-event each of its calls, to one `asyncWrapper`. `caller` is the file that did. */
export function isUserEvent(call: () => unknown, caller: string): boolean {
  if (/\.apply\((\w+), ?\w+\)\.then\(/.test(String(call))) return true;
  if (FILE.test(caller)) checkRelease(NAME, FOLLOWED_RELEASES, 'its calls cannot be told from waits');
  return false;
}

/** Whether user-event set this timer. It waits with one before each key, and at the end of each call. */
export const isUserEventTimer = (stack: NodeJS.CallSite[]): boolean => FILE.test(stack[0]?.getFileName() ?? '');

/** Makes a call of user-event. `beforeKey` is called before each key but the first, and the key waits for its result. */
export function withKeys<T>(call: () => Promise<T>, beforeKey: () => Promise<void> | undefined): Promise<T> {
  let keys = 0;
  const restore = wrapTimers((goOn, _, stack) => {
    // The timer is set inside a promise, which `wait` makes, which `keyboard` calls.
    const [, , wait, caller] = stack().map((frame) => frame.getFunctionName());
    if (wait !== 'wait' || caller !== 'keyboard' || keys++ === 0) return undefined;
    return () => void (beforeKey()?.then(goOn, () => {}) ?? goOn());
  });
  const result = call();
  result.then(restore, restore);
  return result;
}
