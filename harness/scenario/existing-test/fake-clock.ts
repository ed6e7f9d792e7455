import type { RunVersion } from '../../search/versions';

/** The clock of a suite's own fake timers. */
export interface FakeClock {
  now?: number;
  countTimers?(): number;
  tick?(ms: number): void;
}

const isMock = (value: unknown): boolean => Boolean(Reflect.get(Object(value), '_isMockFunction'));

/**
 * Undefined if the suite uses real timers. A spy on `setTimeout` may hide any clock, so it gives one with no members.
 * A caller that only asks whether there is a clock needs no `version`.
 */
export function fakeClock(version?: RunVersion): FakeClock | undefined {
  const modern: FakeClock | undefined = Reflect.get(setTimeout, 'clock');
  if (modern || !isMock(setTimeout)) return modern;
  // Jest's legacy fake timers are mock functions, and can be read only through the `jest` that it gives each module.
  if (typeof jest === 'undefined' || !isMock(process.nextTick) || !version?.request('legacy fake timers are read'))
    return {};
  return { now: jest.now?.(), countTimers: () => jest.getTimerCount(), tick: (ms) => jest.advanceTimersByTime(ms) };
}
