import type { Host } from '../../browser/host';

/** Where the environment leaves a `Bridge` on the global object, for the set-up file. */
export const BRIDGE_KEY = Symbol.for('react-interleave.vitest');

export interface Bridge {
  /**
   * Installs the host, on the first call. That waits for the set-up file, because by then Vitest has
   * taken the real timers for its own use and put its console in place.
   */
  connect(): Promise<Host>;
  /** Call it after `vi.useFakeTimers`, so that a run also controls the fake timers. */
  followFakeTimers(): void;
}
