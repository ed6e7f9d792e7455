import type { Repeater } from '../../browser/host';
import { MockCalls, type MockState } from '../mock-calls';
import { shareSnapshots } from '../snapshots';
import type { InWorker } from './api';

const SAFE_TIMERS = 'vitest:SAFE_TIMERS';
const LIMITS = Symbol.for('react-interleave.time-limits');
const TIMED_OUT = /^Test timed out in /;

/** Lets a test's timeout count for each run of a search. */
export class TimeLimits {
  /** For each timer that Vitest has set, how to restart it and how to stop it. */
  private readonly timers = new Map<unknown, { restart(): void; stop(): void }>();
  /** What has happened to the time limit since the test began. */
  private state: 'plain' | 'renewed' | 'ran out' = 'plain';

  /** Vitest sets a test's timer with its saved copy of `setTimeout`, which it reads when the test is declared. */
  static install(): TimeLimits {
    const keys = Object.getOwnPropertySymbols(globalThis).filter(({ description }) => description === SAFE_TIMERS);
    const copies = keys.map((key) => Reflect.get(globalThis, key));
    // Without isolation, these copies outlive a test file.
    const limits: TimeLimits = copies.find((safe) => safe[LIMITS])?.[LIMITS] ?? new TimeLimits();
    for (const safe of copies) if (!safe[LIMITS]) limits.follow(safe);
    return limits;
  }

  private follow(safe: Record<PropertyKey, unknown>): void {
    const { setTimeout, clearTimeout } = safe as unknown as typeof globalThis;
    safe[LIMITS] = this;
    safe.setTimeout = (handler: () => void, ...rest: [number]): NodeJS.Timeout => {
      if (!String(handler).includes('TimeoutError')) return setTimeout(handler, ...rest);
      const onTimeout = (): void => {
        this.timers.delete(first);
        this.state = 'ran out';
        handler();
      };
      const first: NodeJS.Timeout = setTimeout(onTimeout, ...rest);
      let latest = first;
      function restart(): void {
        clearTimeout(latest);
        latest = setTimeout(onTimeout, ...rest);
      }
      this.timers.set(first, { restart, stop: () => clearTimeout(latest) });
      return first;
    };
    safe.clearTimeout = (timer: NodeJS.Timeout): void => {
      this.timers.get(timer)?.stop();
      this.timers.delete(timer);
      clearTimeout(timer);
    };
  }

  begin(): void {
    this.state = 'plain';
  }

  renew(): void {
    if (this.state === 'plain' && this.timers.size > 0) this.state = 'renewed';
    for (const timer of this.timers.values()) timer.restart();
  }

  /** Vitest also checks the elapsed time after a test. This removes that error if the time limit was renewed. */
  dropTimeoutError({ result }: InWorker.RunnerTestCase): void {
    if (this.state !== 'renewed' || !result?.errors?.some(({ message }) => TIMED_OUT.test(message))) return;
    result.errors = result.errors.filter(({ message }) => !TIMED_OUT.test(message));
    if (result.errors.length === 0) Object.assign(result, { state: 'pass', errors: undefined });
  }
}

export function vitestRepeater(
  expect: InWorker.ExpectStatic,
  limits: TimeLimits,
  mockStates: () => MockState[],
): Repeater {
  const mockCalls = new MockCalls(mockStates);
  for (const state of mockStates()) mockCalls.note(state);
  const { assertionCalls, snapshotState } = expect.getState();
  const snapshots = shareSnapshots(snapshotState as never);
  return {
    beginRun() {
      limits.renew();
      snapshots.beginRun();
      mockCalls.beginRun();
      expect.setState({ assertionCalls });
    },
    takeFailures: () => [],
    end() {
      limits.renew();
      snapshots.end();
      mockCalls.end();
    },
  };
}
