import { callers } from '../../browser/loop/call-site';

interface Chooser {
  beforeInput(): Promise<void> | undefined;
}

/** Testing Library passes each wait, and user-event each of its calls, to one `asyncWrapper`. */
export function isUserEvent(call: () => unknown): boolean {
  return /\.apply\((\w+), ?\w+\)\.then\(/.test(String(call));
}

/** Makes a call of user-event, with a choice before it and before each of its keys. */
export function inputOfUserEvent<T>(call: () => Promise<T>, chooser: Chooser): Promise<T> {
  function start(): Promise<T> {
    const { setTimeout } = globalThis;
    let keys = 0;
    function apply(target: typeof setTimeout, self: unknown, [handler, ...rest]: [() => void, number?]): unknown {
      // user-event's keyboard waits with a timer before each key, which it sets inside a promise.
      const [, , wait, caller] = callers(apply, 4);
      const isKey = wait?.getFunctionName() === 'wait' && caller?.getFunctionName() === 'keyboard';
      // The first key goes with the call, as it does in `sim.type`.
      if (!isKey || keys++ === 0) return Reflect.apply(target, self, [handler, ...rest]);
      return Reflect.apply(target, self, [
        () => void (chooser.beforeInput()?.then(handler, () => {}) ?? handler()),
        ...rest,
      ]);
    }
    const watched = new Proxy(setTimeout, { apply });
    const end = (): void => {
      if (globalThis.setTimeout === watched) globalThis.setTimeout = setTimeout;
    };
    globalThis.setTimeout = watched;
    const result = call();
    result.then(end, end);
    return result;
  }
  return chooser.beforeInput()?.then(start) ?? start();
}
