import type { Trace } from '../trace/types';

export interface SearchEnding {
  ok: boolean;
  exhausted: boolean;
}

/** Watches a whole test, and has to let go of React while a run holds it. */
export interface RunListener {
  /** Called before the run attaches to React, with the trace that it will fill. */
  runBegins(trace: Trace): void;
  /** `simulate` or a search is over, and `trace` stands for it. */
  played(trace: Trace, search?: SearchEnding): void;
}
