import type { Option } from '../../search/chooser';
import type { Choice, Picker } from '../../search/schedule';
import { type Shrunk, shrink } from '../../search/shrink';
import { waitsOf } from '../../search/waits';
import { WarningFailure } from '../console-log';
import { assertRepeats } from './nondeterminism';
import { isSkipped, reasonOf } from './reason';
import { type ExploredRun, isPatient, type ScheduleRunner } from './schedule-runner';

const MAX_RERUNS = 150;
/** How many passing runs are remembered, and how many options one may have in all. */
const [MAX_KNOWN, MAX_OPTIONS] = [100, 2000];

export interface ShrunkRun extends Shrunk<ExploredRun> {
  /** A run that passes, with its writes followed, for the diagnosis and the page to compare with. */
  right?: ExploredRun;
}

/** Reruns a schedule with fewer and fewer moves out of order, and makes sure that the simplest one repeats. */
export class Shrinker {
  /**
   * The schedules that have already been run, so that shrinking need not repeat them. `run` is kept only if it ended as
   * wanted.
   */
  private readonly known: { steps: Choice[]; reason: string | undefined; run?: ExploredRun }[] = [];
  private reruns = 0;
  private hasPassed = false;

  constructor(private readonly runner: ScheduleRunner) {}

  remember(run: ExploredRun, isWanted = false): void {
    const reason = isSkipped(run) ? undefined : reasonOf(run);
    if (isWanted) this.known.push({ steps: run.steps, reason, run });
    if (isWanted || this.known.length >= MAX_KNOWN) return;
    if (run.steps.reduce((sum, { options }) => sum + options.length, 0) > MAX_OPTIONS) return;
    // A copy without the functions of the run's options, which would keep the whole run in memory.
    const plain = ({ key, thread, optional, extra }: Option): Option => ({ key, thread, label: '', optional, extra });
    this.known.push({ reason, steps: run.steps.map(({ options, taken }) => ({ options: options.map(plain), taken })) });
  }

  /** The simplest schedule that ends as `found` does, whether that is a failure or a pass. */
  shrink(found: ExploredRun): Promise<ShrunkRun> {
    const reason = reasonOf(found);
    this.remember(found, true);
    return shrink(found, (picker) => this.attempt(picker, reason));
  }

  /** Shrinks a failing run, and checks that the result repeats. `first` is the patient user's run. */
  async simplify(found: ExploredRun, first: ExploredRun): Promise<ShrunkRun> {
    // React gives most warnings once for each load, so a run that failed for one cannot fail again.
    if (found.failure?.error instanceof WarningFailure) {
      const again = await this.runner.repeat(found, true);
      if (!reasonOf(again))
        return {
          best: { ...again, failure: found.failure, trace: found.trace, hints: found.hints, readable: undefined },
          waits: waitsOf(found.choices),
        };
    }
    const { best, waits } = isPatient(found) ? { best: found, waits: new Map() } : await this.shrink(found);
    const right = this.hasPassed && !isPatient(best) ? await this.runner.play(() => 0, true) : undefined;
    const again = await this.runner.repeat(best, true);
    assertRepeats(best, again);
    // If no run has passed since the failure, the cause may be state that earlier runs left behind, and not the order.
    if (isPatient(found) || this.hasPassed) return { best: again, waits, right };
    const firstAgain = await this.runner.repeat(first, true);
    assertRepeats(first, firstAgain);
    return { best: again, waits, right: firstAgain };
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
