import type { Option } from '../../search/chooser';
import type { Choice, Picker } from '../../search/schedule';
import { shrink } from '../../search/shrink';
import { type Waits, waitsOf } from '../../search/waits';
import { assertRepeats } from './nondeterminism';
import { isSkipped, messageOf, reasonOf } from './reason';
import { type ExploredRun, isPatient, type ScheduleRunner } from './schedule-runner';

const MAX_RERUNS = 150;
/** How many passing runs are remembered, and how many options one may have in all. */
const [MAX_KNOWN, MAX_OPTIONS] = [100, 2000];

export interface ShrunkRun {
  best: ExploredRun;
  waits: Waits;
}

/** Reruns a schedule with fewer and fewer moves out of order, and makes sure that the simplest one repeats. */
export class Shrinker {
  /** Schedules that need no rerun. Of one that passed, only the steps are kept. */
  private readonly known: { steps: Choice[]; reason: string | undefined; run?: ExploredRun }[] = [];
  private reruns = 0;
  private hasPassed = false;

  constructor(private readonly runner: ScheduleRunner) {}

  remember(run: ExploredRun, isWanted = false): void {
    const reason = isSkipped(run) ? undefined : reasonOf(run);
    if (isWanted) this.known.push({ steps: run.steps, reason, run });
    if (isWanted || this.known.length >= MAX_KNOWN) return;
    if (run.steps.reduce((sum, { options }) => sum + options.length, 0) > MAX_OPTIONS) return;
    const plain = ({ key, thread, label, optional, extra }: Option): Option => ({
      key,
      thread,
      label,
      optional,
      extra,
    });
    this.known.push({ reason, steps: run.steps.map(({ options, taken }) => ({ options: options.map(plain), taken })) });
  }

  /** The simplest schedule that ends as `found` does, whether that is a failure or a pass. */
  shrink(found: ExploredRun): Promise<ShrunkRun> {
    const reason = reasonOf(found);
    this.remember(found, true);
    return shrink(found, (picker) => this.attempt(picker, reason));
  }

  /** `first` is the patient user's run. */
  async simplify(found: ExploredRun, first: ExploredRun): Promise<ShrunkRun> {
    // React gives most warnings once for each load, so a run that failed for one cannot fail again.
    if (messageOf(found.failure?.error).startsWith('console.error was called')) {
      const again = await this.runner.repeat(found, true);
      if (!reasonOf(again)) return { best: { ...found, stepLog: again.stepLog }, waits: waitsOf(found.choices) };
    }
    const { best, waits } = isPatient(found) ? { best: found, waits: new Map() } : await this.shrink(found);
    const again = await this.runner.repeat(best, true);
    assertRepeats(best, again);
    // If every run since has failed, it may be the earlier runs that broke the scenario, and not the order.
    if (!isPatient(found) && !this.hasPassed) assertRepeats(first, await this.runner.repeat(first));
    return { best: again, waits };
  }

  private async attempt(picker: () => Picker, reason: string): Promise<ExploredRun | undefined> {
    const known = this.known.findLast(({ steps }) => {
      const pick = picker();
      return steps.every(({ options, taken }) => pick(options) === taken);
    });
    if (known && (known.reason !== reason || known.run)) return known.reason === reason ? known.run : undefined;
    if (this.reruns++ >= MAX_RERUNS) return undefined;
    const run = await this.runner.play(picker());
    const isAlike = !isSkipped(run) && reasonOf(run) === reason;
    this.hasPassed ||= !run.failure;
    this.remember(run, isAlike);
    return isAlike ? run : undefined;
  }
}
