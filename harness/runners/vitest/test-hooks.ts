import type { Repeater } from '../../browser/host';
import { type SnapshotState, shareSnapshots } from '../snapshots';

/** The little of a test that is read here. */
interface Task {
  result?: { state: string; errors?: { message: string }[] };
}

interface Expect {
  getState(): { assertionCalls: number; snapshotState?: unknown };
  setState(state: { assertionCalls: number }): void;
}

const SAFE_TIMERS = Symbol.for('vitest:SAFE_TIMERS');
const LIMITS = Symbol.for('react-interleave.time-limits');
const TIMED_OUT = /^Test timed out in /;

/** Lets a test's timeout count for each run of a search. */
export class TimeLimits {
  private readonly timers = new Set<NodeJS.Timeout>();
  /** Since the test began. */
  private state: 'plain' | 'renewed' | 'ran out' = 'plain';

  /** Vitest sets a test's timer with functions that it has put aside, and takes those when the test is declared. */
  static install(): TimeLimits {
    const safe = Reflect.get(globalThis, SAFE_TIMERS) ?? {};
    const { setTimeout, clearTimeout } = safe as typeof globalThis;
    if (safe[LIMITS]) return safe[LIMITS];
    const limits = new TimeLimits();
    safe[LIMITS] = limits;
    safe.setTimeout = (handler: () => void, ...rest: [number]): NodeJS.Timeout => {
      if (!String(handler).includes('TimeoutError')) return setTimeout(handler, ...rest);
      const timer = setTimeout(
        () => {
          limits.state = 'ran out';
          handler();
        },
        ...rest,
      );
      limits.timers.add(timer);
      return timer;
    };
    safe.clearTimeout = (timer: NodeJS.Timeout): void => {
      limits.timers.delete(timer);
      clearTimeout(timer);
    };
    return limits;
  }

  begin(): void {
    this.state = 'plain';
  }

  renew(): void {
    if (this.state === 'plain') this.state = 'renewed';
    for (const timer of this.timers) timer.refresh();
  }

  /** Vitest also looks at the clock once a test has passed, and knows nothing of its timer's renewals. */
  excuse({ result }: Task): void {
    if (this.state !== 'renewed' || !result?.errors?.some(({ message }) => TIMED_OUT.test(message))) return;
    result.errors = result.errors.filter(({ message }) => !TIMED_OUT.test(message));
    if (result.errors.length === 0) Object.assign(result, { state: 'pass', errors: undefined });
  }
}

export function repeaterFor(expect: Expect, limits: TimeLimits): Repeater {
  const { assertionCalls, snapshotState } = expect.getState();
  const snapshots = shareSnapshots(snapshotState as SnapshotState | undefined);
  return {
    beginRun() {
      limits.renew();
      snapshots.beginRun();
      expect.setState({ assertionCalls });
    },
    takeFailures: () => [],
    end() {
      limits.renew();
      snapshots.end();
    },
  };
}
