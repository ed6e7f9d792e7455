import type { SearchEnding } from '../../browser/run-listener';
import type { FeatureUse } from '../../react/features';
import type { OldApi } from '../../react/tree-facts';
import type { Scheduling } from '../../report/upgrade-types';
import type { Trace } from '../../trace/types';

/** A native listener of the app's or a library's, on the window, the document or `<body>`, was called. */
export interface ListenerClue {
  kind: 'listener';
  event: string;
  on: string;
  /** Something had already stopped the event's propagation. */
  afterStop: boolean;
  /** This listener stopped it. */
  stops?: boolean;
}

export interface CommitClue {
  kind: 'commit';
  /** The type of the event that was still in its capture phase. */
  capturing?: string;
  suspended: boolean;
}

export interface ApiClue {
  kind: 'api';
  api: OldApi;
  component: string;
  names: string[];
}

/** An element gained or lost the focus, and no `focusin` or `focusout` followed unless `paired`. */
export interface FocusClue {
  kind: 'focus';
  event: string;
  paired: boolean;
}

/** A function of an older `react-is` was given an element of React 19. */
export interface MisreadClue {
  kind: 'misread';
  call: string;
}

/**
 * `waiting`: the test ended before an update was rendered. `abandoned`: it ended with the retry of a suspended render
 * still in the queue of an `act`.
 */
export type ClueFields =
  | ListenerClue
  | CommitClue
  | ApiClue
  | FocusClue
  | MisreadClue
  | ({ kind: 'feature' } & FeatureUse)
  | { kind: 'waiting' | 'abandoned' };

/** Evidence for a cause that a trace does not record. `order` is that of the trace's next entry. */
export type Clue = ClueFields & { order: number };

export interface Recorded {
  /** A `test` part holds all that the test did on the real clock, outside its calls of `simulate` and `explore`. */
  kind: 'test' | 'simulate' | 'search';
  trace: Trace;
  clues: Clue[];
  search?: SearchEnding;
  /** The record reached its size limit before the test ended. */
  cut?: boolean;
}

/** One test on one target. */
export interface TestRecording {
  /** The test's own part, and then one for each of its runs. With `--scheduling browser` there is a single run. */
  parts: Recorded[];
  /** Why the test could not be played on the simulated event loop. */
  unplayed?: string;
  /** The latency that replies needed on the simulated event loop for the test to pass. */
  latency?: string;
}

export interface RecordSettings {
  /** `browser` plays the tests on the loop. */
  scheduling?: Scheduling;
  /** The seed for `Math.random`, which is left alone if there is none. */
  seed?: number;
}

export function cluesOf<Kind extends Clue['kind']>({ clues }: Recorded, kind: Kind): (Clue & { kind: Kind })[] {
  return clues.filter((clue): clue is Clue & { kind: Kind } => clue.kind === kind);
}
