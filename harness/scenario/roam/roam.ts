import type { Host } from '../../browser/host';
import { completeResult } from '../../report/roam/merge';
import { formatRoam } from '../../report/roam/text';
import type { RoamResult } from '../../report/roam/types';
import { deadlineOf, progressOf } from '../explore/progress';
import { Session } from '../session';
import type { Scenario } from '../sim/sim';
import { Findings } from './findings';
import { loadFirstPage } from './first-load';
import { type RoamOptions, type RoamSettings, roamSettings } from './options';
import { PlanPlayer } from './plan-player';
import { Roamer } from './roamer';
import { parseRoamToken } from './token';

const NO_LONGER_FITS =
  'The steps of the token could not be followed: a control is gone or disabled, or a request is no longer made. ' +
  'A fix can do that. Roam without the token to try the app as it is now.';

async function replay(session: Session, settings: RoamSettings): Promise<RoamResult> {
  const { plan, seed, version } = parseRoamToken(settings.replay);
  const player = new PlanPlayer(session, { ...settings, seed, version });
  await loadFirstPage(player);
  // The finding was made after the crawl had been here, and had loaded what is loaded lazily.
  await player.play({ inputs: plan.inputs });
  const findings = new Findings(player, session.host);
  const fits = await findings.examine(plan, 0, false);
  const reached = { addresses: 0, controls: 0, controlsLeft: 0, writes: 0, pairsPlayed: Number(fits), pairsLeft: 0 };
  return completeResult({
    runs: 2,
    crawlRuns: 0,
    findings: findings.all,
    errors: [],
    reached,
    notices: fits ? [] : [NO_LONGER_FITS],
  });
}

function progressLines(host: Host, { maxRuns }: RoamSettings): (soFar: RoamResult) => void {
  const print = progressOf(host, maxRuns, 'runs');
  return ({ runs, findings }) => print(runs, `${findings.length} found`);
}

function check(scenario: Scenario, given?: RoamOptions, savePages = false): Promise<RoamResult> {
  return Session.hold(scenario, async (session) => {
    const settings = { ...roamSettings(given), savePages: given?.savePages ?? savePages };
    if (settings.replay) return replay(session, settings);
    const roamer = new Roamer(new PlanPlayer(session, settings), session.host);
    const onProgress = given?.onProgress ?? progressLines(session.host, settings);
    await roamer.roam(deadlineOf(settings.maxSeconds), () => onProgress(roamer.result));
    return roamer.result;
  });
}

/**
 * Looks for races in a whole app. The scenario only sets the app up: `roam` makes up the user's inputs, and compares a
 * hasty user's runs with a patient one's. It rejects if it finds a race.
 */
export async function roam(scenario: Scenario, options?: RoamOptions): Promise<RoamResult> {
  const result = await check(scenario, options, true);
  if (!result.ok) throw Object.assign(new Error(formatRoam(result)), { result });
  if (result.notice || result.findings.length > 0) console.warn(formatRoam(result));
  return result;
}

/** As `roam`, but returns what it finds and does not reject for it. */
roam.check = (scenario: Scenario, options?: RoamOptions): Promise<RoamResult> => check(scenario, options);
