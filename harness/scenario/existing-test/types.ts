import type { ActSlot } from '../../react/libraries/unbatched-act';
import type { Evidence } from '../../report/diagnosis/types';
import type { Trace } from '../../trace/types';
import type { Sim } from '../sim/sim';

/** A run has no real network, so Node's `fetch` is replaced by one that rejects. That one holds itself under this key. */
export const NO_NETWORK = Symbol.for('react-interleave.no-network');

/** A call of one of the runner's mock functions. */
export interface MockCall {
  /** The mock's name, which is slow to find. With `false`, it is the name that h1 tokens digest. */
  name(isOwnWord: boolean): string;
  /** Whether the mock stands for an export of a `'use server'` module. */
  isServerAction?(): boolean | undefined;
  args: unknown[];
  /** The answer was queued for one call, as with `mockResolvedValueOnce`. */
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
  mocks: { listener?: MockListener; isServerAction?(mock: unknown): boolean };
}

/** An await point that no test reaches. A reply that is held until then comes only when the test cannot go on without it. */
export const LATE = 1e6;

/**
 * When the replies of MSW arrive, unless they are held. `quick`: at once. `lagging`: before the next input, or in a
 * wait. `slow`: only in a wait. `leisurely`: at once, and each input takes a few frames, as it does in real time.
 * `together`: at once, and even before React has rendered the reply before.
 */
export const LATENCIES = ['quick', 'lagging', 'slow', 'leisurely', 'together'] as const;
export type Latency = (typeof LATENCIES)[number];

/** When the replies come in one run of a test. Its await points are numbered from 1. */
export interface ReplySchedule {
  /** The version of the token that is being replayed. Default: the latest. */
  version?: number;
  seed: number;
  /** The date at which the run starts, in whole seconds. Default: that of every other run, 1 January 2025. */
  startMs?: number;
  latency: Latency;
  /** The key of each reply that is held, with the await point that releases it. They come in this order. */
  held: [key: string, until: number][];
  /** The await points at which the user waits for the app's timers. */
  pauses: number[];
  /** The await points at which a reply that is nearly due comes first. In a wait, it comes just after the match. */
  lingers: number[];
  /** The waits after which the test goes on before React has run the effects of the commit that they matched. */
  hurries?: number[];
  /**
   * The test is taken one step further. Its held reply stays held to the end, the first wait that needs it is skipped,
   * and the next such wait or failure ends the body. Then the step with this id follows, if there is one.
   */
  further?: { step?: string };
  /** The result gets `evidence`. This makes a run slower, and changes nothing in it. */
  followsWrites?: boolean;
  /** The await point at which the app comes to rest before the test goes on. */
  restAt?: number;
  /** The app's timers run ahead of a held reply only up to this time. */
  dueMs?: number;
}

/** A place where the test awaits, with what it does from there to the next. */
export interface AwaitPoint {
  kind: 'start' | 'input' | 'key' | 'after' | 'wait';
  /** The type and the target of each event that the test fired. */
  events: string[];
  /** Whether those events made the app send a request. */
  asks: boolean;
  /** Whether a timer of the app's was running. */
  timerWaits: boolean;
  /** For a wait that matched a commit while React had work left, such as that commit's effects: the move of the commit. */
  matchedIn?: number;
  /** The index in the trace of the next move. */
  move: number;
}

export interface MockReply {
  /** Such as `search#2`. */
  id: string;
  /** What a token calls it. */
  key: string;
  /** The request and its answer, as short text. */
  sent: string;
  answer?: string;
  oneTime: boolean;
  /** It is a part of the body of another reply. */
  isChunk?: boolean;
  /** It takes real time under the plain runner. */
  realTime: boolean;
  /** Its mock waits for a timer, and a timer that was set after that one fired first. Real timers never do that. */
  passedByTimer?: boolean;
  /** It comes in a task of its own, as from a network. */
  overNetwork: boolean;
  /** The last await point before the request, and the last before the reply if that came while the test ran. */
  askedAt: number;
  cameAt?: number;
  /** The index in the trace of the move that delivered it. */
  move?: number;
}

/** The name of a request without its number. */
export const serviceOf = ({ id }: MockReply): string => id.replace(/#\d+$/, '');

/** An input that could follow the body of a test while a reply is held. */
export interface FurtherStep {
  /** The same in every run that ends on the same page. Tokens hold it. */
  id: string;
  /** `next value` and `same button` use the control that made the held request. `other id` renders the root anew. */
  kind: 'next value' | 'same button' | 'other control' | 'other id';
}

export interface TestFailure {
  message: string;
  /** In the test's file, if the stack leads there. */
  line?: number;
  /** The last await point before the failure. */
  point: number;
}

export interface TestRunOptions {
  /** Lets the app come to rest after the test, before its hooks clean up, unless it never made a request. */
  rests?: boolean;
  /** Further steps, which follow the body of a test that has passed so far, before its `afterEach` hooks. */
  afterBody?(sim: Sim): Promise<void>;
  /** How long the test may await something outside the run. Default: its own time limit. */
  idleMs?: number;
}

/** What happened in one run, as JSON. */
export interface TestRunResult {
  trace: Trace;
  /** How each move of the trace reads in a headline. */
  clauses: string[];
  failure?: TestFailure;
  points: AwaitPoint[];
  replies: MockReply[];
  /** The page at the await point `restAt`, and at rest after a test that passed. Absent where the suite's fake timers still run. */
  pageAtPoint?: string;
  pageAtEnd?: string;
  /** If the run followed its writes: what they show up to the first time that the app was at rest. */
  evidence?: Evidence;
  /** The trace as a report shows it, if the run followed its writes and may become a finding. */
  readable?: Trace;
  /** In a run that goes further and names no step: the steps that it could take, the likeliest to matter first. */
  offered?: FurtherStep[];
  /** The step that it took, with the index in the trace of the next move. */
  taken?: FurtherStep & { move: number };
  /** Set if no browser could have produced this run. It says why, and no finding may rest on such a run. */
  unreal?: string;
}

export interface TestRunWithErrors extends TestRunResult {
  /** The error behind `failure`. */
  error?: unknown;
  /** What a hook threw afterwards. */
  cleanupError?: unknown;
}
