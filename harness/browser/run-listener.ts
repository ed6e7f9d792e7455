import type { Trace } from '../trace/types';

export interface SearchEnding {
  ok: boolean;
  exhausted: boolean;
}

/** Observes a whole test for `interleave upgrade`. It has to detach from React while a run is attached. */
export interface RunListener {
  /** Called before the run attaches to React, with the trace that it will fill. */
  runBegins(trace: Trace): void;
  /** Called when `simulate` or a search is over. `trace` is that of the run that represents it. */
  played(trace: Trace, search?: SearchEnding): void;
}
