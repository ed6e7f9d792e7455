import type { SearchEnding } from '../../browser/run-listener';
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

/** The test ended with an update `waiting` to be rendered, or a retry `abandoned` in the queue of an `act`. */
export type ClueFields =
  ListenerClue | CommitClue | ApiClue | FocusClue | MisreadClue | { kind: 'waiting' | 'abandoned' };

/** Evidence for causes that a trace has no place for. `order` is that of the trace's next entry. */
export type Clue = ClueFields & { order: number };

export interface Recorded {
  /** `test`: all that the test did outside runs, on the real clock. */
  kind: 'test' | 'simulate' | 'search';
  trace: Trace;
  clues: Clue[];
  search?: SearchEnding;
  /** The test went on after the bound on its record. */
  cut?: boolean;
}

/** One test on one target. */
export interface Recording {
  /** Its own part, then each of its runs. Played on the loop, it is one run. */
  parts: Recorded[];
  /** Why it could not be played on the loop. */
  unplayed?: string;
  /** How soon its replies had to come there, for it to pass. */
  latency?: string;
}

export interface RecordSettings {
  /** `browser` plays the tests on the loop. */
  scheduling?: Scheduling;
  /** For `Math.random`, which is otherwise left alone. */
  seed?: number;
}
