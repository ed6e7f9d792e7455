import { messageOf, reasonOf } from '../explore/reason';
import type { RunResult, Session } from '../session';
import type { Scenario } from '../sim/sim';
import type { Observation } from './observation';
import { isAvoided, type RoamSettings } from './options';
import type { UserPlan } from './plan';
import { PlanRun } from './plan-run';

export interface PlayedPlan extends Observation {
  result: RunResult;
  /** What failed the run. `reason` is the same for two runs that failed on the same line. */
  error?: { message: string; reason: string };
  /** The app asked the browser for another document, which would have ended everything on this page. */
  hasLeft: boolean;
}

export interface PlayOptions {
  followsWrites?: boolean;
  scriptNames?: readonly string[];
}

/** Plays plans, each in a run of its own that begins with the scenario. */
export class PlanPlayer {
  constructor(
    private readonly session: Session,
    readonly settings: RoamSettings,
  ) {}

  async play(plan: UserPlan, { followsWrites = false, scriptNames }: PlayOptions = {}): Promise<PlayedPlan> {
    const { session, settings } = this;
    const options = {
      values: settings.values,
      isAvoided: (name: string) => isAvoided(name, settings.avoid),
      scriptNames,
      findsTargets: scriptNames !== undefined && plan.haste !== undefined,
    };
    let run: PlanRun | undefined;
    const scenario: Scenario = (sim) => {
      run = new PlanRun(sim, options);
      return run.play(session.scenario, plan);
    };
    const result = await session.play(settings, undefined, { version: settings.version, followsWrites, scenario });
    const error = result.failure && { message: messageOf(result.failure.error), reason: reasonOf(result) };
    const hasLeft = result.trace.warnings.some(({ text }) => /not implemented: navigation/i.test(text));
    return { ...(run as PlanRun).finish(), result, error, hasLeft };
  }
}
