import { parseToken } from '../../search/token';
import type { Trace } from '../../trace/types';
import { withReport } from '../rethrow';
import { Session } from '../session';
import type { Scenario } from '../sim/sim';
import { Explorer } from './explorer';
import type { ExploreOptions, SearchSettings } from './options';
import { saveRacePage } from './race-page';
import { type Result, resultOf, type SavePage } from './result';
import { ScheduleRunner } from './schedule-runner';
import { searchOptions } from './variables';
import { exploreWarm } from './warming';

/** Searches, or replays a token. The trace is that of the failure, or else of the first run. */
export async function search(session: Session, options: SearchSettings, page?: SavePage): Promise<[Result, Trace]> {
  const { turns, ...fromToken } = options.replay
    ? { version: undefined, ...parseToken(options.replay) }
    : { turns: undefined };
  const settings = { ...options, ...fromToken };
  // A schedule that was found with warm caches needs them again.
  if (turns && settings.warm) await new ScheduleRunner(session, settings).play(() => 0);
  const outcome = await (turns ? new Explorer(session, settings).replay(turns) : exploreWarm(session, settings));
  const { trace } = outcome.finding?.best ?? outcome.first;
  session.host.onTrace?.(trace);
  session.host.runListener?.played(trace, { ok: !outcome.finding, exhausted: outcome.exhausted });
  return [resultOf(outcome, { ...settings, ...('warm' in outcome && { warm: outcome.warm === true }) }, page), trace];
}

/** Plays a scenario in the orders that a browser allows. A failure of the app is returned; misuse and nondeterminism reject. */
export function check(scenario: Scenario, options?: ExploreOptions): Promise<Result> {
  return Session.hold(scenario, async (session) => (await search(session, searchOptions(options)))[0]);
}

/** As `check`, but rejects with a report of the simplest schedule that fails. */
export function explore(scenario: Scenario, options?: ExploreOptions): Promise<Result> {
  return Session.hold(scenario, async (session) => {
    const [result] = await search(session, searchOptions(options), (race) => saveRacePage(session.host, race).line);
    const { failure, notice } = result;
    if (failure) throw withReport(failure.error, () => failure.report);
    if (notice) console.warn(notice);
    return result;
  });
}
