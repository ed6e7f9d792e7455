import type { Trace } from '../trace/types';
import { search } from './explore/explore';
import { EXPLORE_RULES, type ExploreOptions } from './explore/options';
import { readOptions } from './options';
import { failureReport, withReport } from './rethrow';
import { Session } from './session';
import type { Scenario } from './sim/sim';

/**
 * Plays a scenario once: exactly as scripted, or in the schedule of the option `replay`. Rejects
 * with what failed it, and the timeline that led there.
 */
export function simulate(scenario: Scenario, given?: ExploreOptions): Promise<Trace> {
  return Session.hold(scenario, async (session) => {
    const options = readOptions(EXPLORE_RULES, given);
    if (options.replay) {
      const [{ failure }, trace] = await search(session, options);
      if (failure) throw withReport(failure.error, () => failure.report);
      return trace;
    }
    const played = await session.play(options);
    session.host.onTrace?.(played.trace);
    session.host.runListener?.played(played.trace);
    if (played.failure) throw failureReport(played);
    return played.trace;
  });
}
