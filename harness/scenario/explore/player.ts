import { type Chooser, type Option, type Sighting, TargetMissing } from '../../search/chooser';
import { type Choice, following, type Picker } from '../../search/schedule';
import { OtherShard } from '../../search/shard';
import { pagesOf } from '../../trace/pages';
import { failureReport } from '../rethrow';
import type { Played, Session } from '../session';
import type { SearchSettings } from './options';
import { isMisuse } from './reason';

const NEVER_CAME =
  'The patient user finds the target of this input. In this schedule the page came to rest without it.';

export interface Explored extends Played {
  /** Every place where the run took an option, even the only one. */
  steps: Choice[];
  choices: Choice[];
}

export const pathOf = ({ choices }: Explored): number[] => choices.map(({ taken }) => taken);
export const isPatient = ({ choices }: Explored): boolean => choices.every(({ taken }) => taken === 0);
export const isForeign = ({ failure }: Explored): boolean => failure?.error instanceof OtherShard;

/** Plays single schedules of a scenario, with the further runs of the patient user that it takes to judge them. */
export class Player {
  /** From all runs so far. */
  readonly notices = new Set<string>();
  private readonly baseline: Chooser['baseline'] = [];
  private readonly sightings = new Map<string, Sighting | undefined>();
  private hasBaseline = false;

  constructor(
    private readonly session: Session,
    private readonly options: SearchSettings,
  ) {}

  /** `converge` compares with the patient user's schedule, which in a replay or a shard is not the first to run. */
  async play(pick: Picker, transcribe = false): Promise<Explored> {
    const run = await this.playOnce(pick, transcribe);
    if (this.hasBaseline || this.baseline.length === 0) return run;
    this.hasBaseline = true;
    if (isPatient(run) && !run.failure) return run;
    this.baseline.length = 0;
    await this.playOnce(() => 0, false);
    return isForeign(run) ? run : this.playOnce(following(pathOf(run)), transcribe);
  }

  repeat(run: Explored, transcribe = false): Promise<Explored> {
    return this.play(following(pathOf(run)), transcribe);
  }

  private async playOnce(pick: Picker, transcribe: boolean, scouts?: string): Promise<Explored> {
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
      version,
      scouts,
      choose,
      baseline: this.baseline,
      transcribe,
    } as const;
    const played = await this.session.play(this.options, chooser);
    if (isMisuse(played)) throw failureReport(played);
    for (const notice of played.notices) this.notices.add(notice);
    const missing = scouts ? undefined : played.failure?.error;
    const choices = steps.filter(({ options }) => options.length > 1);
    return { ...played, steps, choices, ...(missing instanceof TargetMissing && (await this.judge(missing, played))) };
  }

  /** A target that never came is a failure if the patient user finds it, unless it came and went by itself. */
  private async judge(
    { input, cause, message }: TargetMissing,
    { trace, transcript }: Played,
  ): Promise<Partial<Played>> {
    if (!this.sightings.has(input)) {
      const error = (await this.playOnce(() => 0, false, input)).failure?.error;
      this.sightings.set(input, error instanceof TargetMissing && error.input === input ? error.sighting : undefined);
    }
    const seen = this.sightings.get(input);
    if (!seen) return {};
    const wasShown = seen.text.trim()
      ? trace.commits.some(({ text }) => text.includes(seen.text))
      : pagesOf(trace).some((page) => page.includes(seen.markup));
    if (seen.endsByItself && wasShown) return {};
    const isDisabled = message.endsWith('is disabled.');
    transcript?.add(
      isDisabled ? `expect(${seen.query}.matches(':disabled')).toBe(false);` : `await sim.click(${seen.query});`,
    );
    return { failure: { error: cause }, hints: [NEVER_CAME] };
  }
}
