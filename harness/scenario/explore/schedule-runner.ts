import { type Chooser, type FoundTarget, type Option, TargetDisabled, TargetMissing } from '../../search/chooser';
import { type Choice, following, type Picker } from '../../search/schedule';
import { OtherShard } from '../../search/shard';
import { pagesOf } from '../../trace/pages';
import { failureReport } from '../rethrow';
import type { RunResult, Session } from '../session';
import type { SearchSettings } from './options';
import { isMisuse } from './reason';

const NEVER_CAME =
  'The patient user finds the target of this input. In this schedule the page came to rest without it.';

export interface ExploredRun extends RunResult {
  /** Every place where the run took an option. `choices` has only the places that offered more than one. */
  steps: Choice[];
  choices: Choice[];
}

const choicesTaken = ({ choices }: ExploredRun): number[] => choices.map(({ taken }) => taken);
export const isPatient = ({ choices }: ExploredRun): boolean => choices.every(({ taken }) => taken === 0);

/** Plays one schedule of a scenario at a time. Where judging it takes a run of the patient user, it plays that too. */
export class ScheduleRunner {
  /** The notices of all runs so far. */
  readonly notices = new Set<string>();
  private readonly baseline: Chooser['baseline'] = [];
  private readonly foundTargets = new Map<string, FoundTarget | undefined>();
  private hasBaseline = false;

  constructor(
    private readonly session: Session,
    private readonly options: SearchSettings,
  ) {}

  /**
   * Plays one schedule. `sim.converge` compares with the patient user's schedule, which does not run first in a replay
   * or a shard. There this plays the patient user's schedule and then the given one again.
   */
  async play(pick: Picker, logsSteps = false): Promise<ExploredRun> {
    const run = await this.playOnce(pick, logsSteps);
    if (this.hasBaseline || this.baseline.length === 0) return run;
    this.hasBaseline = true;
    if (isPatient(run) && !run.failure) return run;
    this.baseline.length = 0;
    await this.playOnce(() => 0, false);
    return run.failure?.error instanceof OtherShard ? run : this.playOnce(following(choicesTaken(run)), logsSteps);
  }

  repeat(run: ExploredRun, logsSteps = false): Promise<ExploredRun> {
    return this.play(following(choicesTaken(run)), logsSteps);
  }

  private async playOnce(pick: Picker, logsSteps: boolean, inspectsInput?: string): Promise<ExploredRun> {
    const { vary, maxPauseMs, slowTimers = false, version = 1 } = this.options;
    const steps: Choice[] = [];
    function choose(options: Option[]): number {
      const taken = pick(options);
      steps.push({ options, taken });
      return taken;
    }
    const chooser = {
      vary,
      maxPauseMs,
      slowTimers,
      inspectsInput,
      choose,
      baseline: this.baseline,
      logsSteps,
    };
    const played = await this.session.play(this.options, chooser, { version, followsWrites: logsSteps });
    if (isMisuse(played)) throw failureReport(played);
    for (const notice of played.notices) this.notices.add(notice);
    const missing = inspectsInput ? undefined : played.failure?.error;
    const choices = steps.filter(({ options }) => options.length > 1);
    return { ...played, steps, choices, ...(missing instanceof TargetMissing && (await this.judge(missing, played))) };
  }

  /**
   * Decides whether an input's missing target is a failure. It is one if the patient user finds the target, unless the
   * target was shown in this run too and goes away by itself, as a toast does.
   */
  private async judge({ input, cause }: TargetMissing, { trace, stepLog }: RunResult): Promise<Partial<RunResult>> {
    if (!this.foundTargets.has(input)) {
      const error = (await this.playOnce(() => 0, false, input)).failure?.error;
      this.foundTargets.set(
        input,
        error instanceof TargetMissing && error.input === input ? error.foundTarget : undefined,
      );
    }
    const seen = this.foundTargets.get(input);
    if (!seen) return {};
    const wasShown = seen.text.trim()
      ? trace.commits.some(({ text }) => text.includes(seen.text))
      : pagesOf(trace).some((page) => page.includes(seen.markup));
    if (seen.endsByItself && wasShown) return {};
    stepLog?.addCode(
      cause instanceof TargetDisabled
        ? `expect(${seen.query}.matches(':disabled')).toBe(false);`
        : `await sim.click(${seen.query});`,
    );
    return { failure: { error: cause }, hints: [NEVER_CAME] };
  }
}
