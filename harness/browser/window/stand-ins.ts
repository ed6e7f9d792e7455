import { webcrypto } from 'node:crypto';
import { fillRandomly, randomUuid } from '../../trace/random';
import { EXISTING_TEST_KEY } from '../host-key';
import { EPOCH_MS } from '../loop/clock';
import { World } from '../loop/world';
import { active } from './active';
import type { BrowserWindow } from './jsdom-internals';
import { admitMicrotask } from './microtask-bound';
import { type Callable, replaceMember, replaceValue, type Undo, undoAll } from './properties';
import { type StandInCall, standIn, standIns } from './stand-in';

function standInForTimers(window: BrowserWindow): void {
  const set = (repeats: boolean) => (call: StandInCall) => {
    const [handler, delay, ...rest] = call.args;
    const { timers } = call.world;
    if (typeof handler !== 'function') return timers.set('', () => window.eval(`${handler}`), delay, repeats);
    return timers.set(handler.name, () => handler.apply(window, rest), delay, repeats);
  };
  const clear = (cancel: (world: World, id: number) => void) => (call: StandInCall) => {
    const id = typeof call.args[0] === 'string' ? Number(call.args[0]) : call.args[0];
    return World.isVirtualId(id) ? cancel(call.world, id) : call.real();
  };
  const clearTimer = clear((world, id) => world.timers.clear(id));
  const callbackOf = <T>({ args: [callback] }: StandInCall): T => {
    if (typeof callback !== 'function') throw new window.TypeError('The callback provided is not a function.');
    return callback as T;
  };
  standIn(window, 'setTimeout', set(false));
  standIn(window, 'setInterval', set(true));
  standIn(window, 'clearTimeout', clearTimer);
  standIn(window, 'clearInterval', clearTimer);
  standIn(window, 'requestAnimationFrame', (call) => call.world.frames.request(callbackOf(call)));
  standIn(
    window,
    'cancelAnimationFrame',
    clear((world, id) => world.frames.cancel(id)),
  );
  standIn(window, 'requestIdleCallback', (call) => {
    const timeoutMs = Number((call.args[1] as IdleRequestOptions | undefined)?.timeout) | 0;
    return call.world.idle.request(callbackOf(call), timeoutMs, call.readNowMs);
  });
  standIn(
    window,
    'cancelIdleCallback',
    clear((world, id) => world.idle.cancel(id)),
  );
  // The window's own would use a real timer where the test's global object is not jsdom's window.
  standIn(window.AbortSignal, 'timeout', ({ world, args: [ms], real }) => {
    if (!Number.isFinite(ms) || (ms as number) < 0) return real();
    const controller = new window.AbortController();
    const abort = (): void => controller.abort(new window.DOMException('signal timed out', 'TimeoutError'));
    world.timers.set('AbortSignal.timeout', abort, Math.min(ms as number, 2 ** 31 - 1), false);
    return controller.signal;
  });
  standIn(window, 'queueMicrotask', (call) => {
    const callback = callbackOf<() => void>(call);
    if (admitMicrotask()) queueMicrotask(() => call.world.loop.callback(callback));
  });
}

function standInForDate(window: BrowserWindow): void {
  const { Date: RealDate } = window;
  standIn(RealDate, 'now', (call) => call.world.clock.epochMs + call.readNowMs());
  standIn(window.performance, 'now', (call) => call.readNowMs());
  if (standIns.has(RealDate)) return;
  function construct(target: DateConstructor, args: unknown[], newTarget: Callable): object {
    const world = args.length === 0 ? active.run?.world : undefined;
    return Reflect.construct(
      target,
      world ? [world.clock.epochMs + world.busyWait.readNowMs(construct)] : args,
      newTarget,
    );
  }
  const VirtualDate: DateConstructor = new Proxy(RealDate, {
    construct: construct as ProxyHandler<DateConstructor>['construct'],
    apply: () => (active.run ? String(new VirtualDate()) : RealDate()),
  });
  standIns.add(VirtualDate);
  RealDate.prototype.constructor = VirtualDate;
  window.Date = VirtualDate;
}

/** Makes `performance.timeOrigin` and `Intl.DateTimeFormat` use the virtual clock, until the result is called. */
export function virtualiseCalendar(window: BrowserWindow): Undo {
  let { prototype } = window.Intl.DateTimeFormat;
  // The `DateTimeFormat` of Jest's fake timers only inherits these members from the real one.
  while (!Object.hasOwn(prototype, 'format')) prototype = Object.getPrototypeOf(prototype);
  const real = Object.getOwnPropertyDescriptors(prototype);
  return undoAll([
    replaceMember(window.performance, 'timeOrigin', { get: () => active.run?.world.clock.epochMs ?? EPOCH_MS }),
    replaceMember(prototype, 'format', {
      get() {
        const format = real.format.get?.call(this);
        return (date = window.Date.now()) => format?.(date);
      },
    }),
    replaceValue(prototype, 'formatToParts', function (this: Intl.DateTimeFormat, date = window.Date.now()) {
      return real.formatToParts.value?.call(this, date);
    }),
  ]);
}

function standInForChance(window: BrowserWindow): void {
  standIn(window.Math, 'random', (call) => (formattingStack ? call.real() : call.world.random()));
  // Projects often put Node's `crypto` in the place of jsdom's.
  for (const crypto of [window.crypto, Object.getPrototypeOf(webcrypto)]) {
    standIn(crypto, 'randomUUID', (call) => randomUuid(call.world.random));
    standIn(crypto, 'getRandomValues', (call) => {
      const view = call.real() as Uint8Array;
      fillRandomly(new Uint8Array(view.buffer, view.byteOffset, view.byteLength), call.world.random);
      return view;
    });
  }
}

let formattingStack = false;

/**
 * The first stack that passes through a file makes Jest sort its source map, with random pivots.
 * Those must not come from the seeded stream, or the first run would differ from the second.
 */
export function shieldStackFormatting(window: BrowserWindow): Undo {
  const format = window.Error.prepareStackTrace;
  if (!format) return () => {};
  return replaceValue(window.Error, 'prepareStackTrace', (error: Error, frames: NodeJS.CallSite[]) => {
    formattingStack = true;
    try {
      return format(error, frames);
    } finally {
      formattingStack = false;
    }
  });
}

/**
 * Makes timers, dates and random numbers virtual during runs. The host calls this again whenever the runner has
 * installed its own fake timers.
 */
export function installStandIns(window: BrowserWindow): void {
  if (EXISTING_TEST_KEY in window) return;
  standInForTimers(window);
  standInForDate(window);
  standInForChance(window);
}
