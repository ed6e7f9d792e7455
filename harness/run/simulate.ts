import { formatFailure } from '../report/failure';
import { RUN_RULES, type RunOptions, readOptions } from '../sim/options';
import type { Scenario } from '../sim/sim';
import type { Trace } from '../trace/types';
import { withReport } from './rethrow';
import { Session } from './session';

/** Plays a scenario once, exactly as scripted. Rejects with what failed it, and the timeline that led there. */
export function simulate(scenario: Scenario, options?: RunOptions): Promise<Trace> {
  return Session.hold(scenario, async (session) => {
    const { trace, failure } = await session.play(readOptions(RUN_RULES, options));
    session.host.onTrace?.(trace);
    if (failure) throw withReport(failure.error, (message) => formatFailure(message, trace));
    return trace;
  });
}
