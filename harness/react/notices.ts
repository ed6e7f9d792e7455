import { override } from './intercept';

/** Calls `action`, and drops the warnings that match `notice` meanwhile. */
export function withoutNotice<T>(notice: RegExp, action: () => T): T {
  const { error } = console;
  const restore = override(console, 'error', (...args: unknown[]) => {
    if (!notice.test(String(args[0]))) error.apply(console, args);
  });
  try {
    return action();
  } finally {
    restore();
  }
}
