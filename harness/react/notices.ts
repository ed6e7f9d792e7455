import { override, type Restore } from './intercept';

/** Drops the warnings that match `notice`, until the result is called. */
export function dropNotice(notice: RegExp): Restore {
  const { error } = console;
  return override(console, 'error', (...args: unknown[]) => {
    if (!notice.test(String(args[0]))) error.apply(console, args);
  });
}

/** Calls `action`, and drops the warnings that match `notice` meanwhile. */
export function withoutNotice<T>(notice: RegExp, action: () => T): T {
  const restore = dropNotice(notice);
  try {
    return action();
  } finally {
    restore();
  }
}
