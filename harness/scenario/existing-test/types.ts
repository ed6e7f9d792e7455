import type { ActSlot } from '../../react/libraries/unbatched-act';
import type { Trace } from '../../trace/types';

/** The `fetch` that refuses in a run, for want of a real network, holds itself under this key. */
export const NO_NETWORK = Symbol.for('react-interleave.no-network');

/** A call of one of the runner's mock functions. */
export interface MockCall {
  /** Asked only if the call gives a promise. */
  name(): string;
  args: unknown[];
  /** A value that was queued for one call answers it. */
  oneTime: boolean;
}

/** `make` makes the call. The result is what the caller gets. */
export type MockListener = (call: MockCall, make: () => unknown) => unknown;

/** A test as its runner would call it. */
export interface ExistingTest {
  path: string;
  timeoutMs: number;
  /** Its `beforeEach` hooks, and then the test itself. */
  steps: (() => unknown)[];
  /** Its `afterEach` hooks, asked for once the steps are over. */
  cleanups(): (() => unknown)[];
  /** What an assertion has noted without throwing, as Jest's snapshots do. */
  softFailure(): unknown;
  act: ActSlot;
  mocks: { listener?: MockListener };
}

/** A gap that no test reaches: the reply comes only when the test cannot go on without it. */
export const LATE = 1e6;

/**
 * When the replies of MSW arrive, unless they are held. `quick`: at once. `lagging`: before the next input, or in a
 * wait. `slow`: only in a wait. `leisurely`: at once, and each input takes a few frames, as it does in real time.
 * `together`: at once, and even before React has rendered the reply before.
 */
export const LATENCIES = ['quick', 'lagging', 'slow', 'leisurely', 'together'] as const;
export type Latency = (typeof LATENCIES)[number];

/** How a test is played. Gaps are the places where it awaits something, numbered from 1. */
export interface ReplySchedule {
  /** The version of the token that is being replayed. Default: the latest. */
  version?: number;
  seed: number;
  latency: Latency;
  /** The replies that do not come before a gap, by their keys, in the order in which they then come. */
  held: [key: string, until: number][];
  /** The gaps at which the user waits for the app's timers. */
  pauses: number[];
  /** The gaps at which the user waits for a reply that is nearly due. */
  lingers: number[];
  /** The gap at which the app comes to rest before the test goes on. */
  restAt?: number;
  /** The app's timers run ahead of a held reply only up to this time. */
  dueMs?: number;
}

/** A place where the test awaits, with what it does from there to the next. */
export interface AwaitPoint {
  kind: 'start' | 'input' | 'key' | 'after' | 'wait';
  /** What its events were aimed at. */
  events: string[];
  /** Whether those made the app ask for something. */
  asks: boolean;
  /** Whether a timer of the app's was running. */
  timerWaits: boolean;
  /** The index in the trace of the next move. */
  move: number;
}

export interface MockReply {
  /** Such as `search#2`. */
  id: string;
  key: string;
  sent: string;
  answer?: string;
  oneTime: boolean;
  /** It takes real time under the plain runner. */
  realTime: boolean;
  /** It comes in a task of its own, as from a network. */
  overNetwork: boolean;
  /** The last gap before it was asked for, and before it came, if that was while the test ran. */
  askedAt: number;
  cameAt?: number;
}

export interface TestFailure {
  message: string;
  /** In the test's file, if the stack leads there. */
  line?: number;
  /** The last gap before it. */
  point: number;
}

export interface TestRunOptions {
  /** Lets the app come to rest after the test, before its hooks clean up, unless nothing was ever asked. */
  rests?: boolean;
  /** How long the test may await something outside the run. Default: its own time limit. */
  idleMs?: number;
}

/** What happened in one play, as JSON. */
export interface TestRunResult {
  trace: Trace;
  failure?: TestFailure;
  points: AwaitPoint[];
  replies: MockReply[];
  /** The page at the gap `restAt`, and at rest after a test that passed. Absent where the suite's fake timers still run. */
  pageAtPoint?: string;
  pageAtEnd?: string;
  /** Why no browser could have played this order. */
  unreal?: string;
}

export interface TestRunWithErrors extends TestRunResult {
  /** What `failure` tells of. */
  error?: unknown;
  /** What a hook threw afterwards. */
  cleanupError?: unknown;
}
