import { NoInputFollowed } from '../../search/chooser';
import { Replay } from '../../search/replay';
import { Search } from '../../search/search';
import { Ownership } from '../../search/shard';
import type { Turn } from '../../search/token';
import { Divergence } from '../../search/tree';
import { waitsOf } from '../../search/waits';
import { InterleaveError } from '../../trace/interleave-error';
import { failureReport, originalOf } from '../rethrow';
import type { Session } from '../session';
import { feedbackOf } from './feedback';
import { RunsDiffer } from './nondeterminism';
import type { SearchSettings } from './options';
import { deadlineOf, progressOf } from './progress';
import { isSkipped } from './reason';
import { type ExploredRun, isPatient, ScheduleRunner } from './schedule-runner';
import { Shrinker, type ShrunkRun } from './shrinker';

/** How many other schedules are tried, when the patient user's fails, to see whether the order has a part in it. */
const MAX_OTHERS = 12;
const VOID_RUNS_PER_RUN = 3;

export interface FailingSchedule extends ShrunkRun {
  /** The number of the run that first failed. Absent for a replay. */
  run?: number;
  /**
   * Present if the patient user's schedule fails. It is the simplest schedule that passes, or `false` if all that were
   * tried fail.
   */
  passing?: ShrunkRun | false;
}

export interface SearchOutcome {
  runs: number;
  skipped: number;
  exhausted: boolean;
  first: ExploredRun;
  notices: string[];
  finding?: FailingSchedule;
}

/** Runs the schedules of one scenario. It throws `RunsDiffer` if two runs of one schedule differ. */
export class Explorer {
  private readonly runner: ScheduleRunner;
  private readonly search: Search;
  private readonly shrinker: Shrinker;
  private first: ExploredRun | undefined;
  private latest: ExploredRun | undefined;
  /** How many runs left tasks for an input that did not follow. */
  private voidRuns = 0;

  constructor(
    private readonly session: Session,
    private readonly options: SearchSettings,
  ) {
    this.runner = new ScheduleRunner(session, options);
    this.search = new Search(options.seed, options.maxRuns);
    this.shrinker = new Shrinker(this.runner);
  }

  async explore(): Promise<SearchOutcome> {
    const { tree } = this.search;
    let [runs, skipped] = [0, 0];
    let found: ExploredRun | undefined;
    const progress = progressOf(this.session.host, this.options.maxRuns);
    const { maxRuns, maxSeconds } = this.options;
    const isOutOfTime = deadlineOf(maxSeconds);
    while (!found && runs < maxRuns && !tree.exhausted) {
      if (runs > 0 && isOutOfTime()) {
        this.runner.notices.add(
          `No failure in ${runs} schedules, but more are left. To try further ones, raise maxSeconds, which is ${maxSeconds}.`,
        );
        break;
      }
      const run = await this.playNew();
      if (!run) continue;
      runs++;
      if (isSkipped(run)) skipped++;
      else if (run.failure) found = run;
      progress(runs);
    }
    // All of one shard's schedules may be skipped while other shards have some that can be played.
    const isPart = this.options.shard.count > 1;
    const first = (isPart && skipped === runs ? undefined : this.first) ?? (await this.runner.play(() => 0));
    if (skipped === runs && runs > 0 && isSkipped(first)) throw this.allSkipped(first, runs);
    const counts = { runs, skipped, exhausted: tree.exhausted, first };
    const finding: FailingSchedule | undefined = found && {
      run: runs,
      ...(await this.shrinker.simplify(found, first)),
    };
    if (finding && isPatient(finding.best)) finding.passing = await this.findPassing(finding.best);
    if (finding?.passing) finding.right = await this.runner.repeat(finding.passing.best, true);
    return { ...counts, finding, notices: [...this.runner.notices] };
  }

  async replay(turns: Turn[]): Promise<SearchOutcome> {
    const replay = new Replay(turns);
    const run = await this.runner.play(replay.pick, true);
    if (isSkipped(run)) throw this.allSkipped(run, 1);
    if (replay.unfinished) throw failureReport({ ...run, failure: { error: replay.unfinished } });
    // A replay runs nothing else, unless the diagnosis of its failure depends on how the patient user's run ends.
    const needsPatient = !isPatient(run) && run.evidence?.witnesses[0] && !run.evidence.witnesses[0].isCertain;
    const finding = run.failure && {
      best: run,
      waits: waitsOf(run.choices),
      right: needsPatient ? await this.runner.play(() => 0, true).catch(() => undefined) : undefined,
      passing: run.choices.length === 0 ? (false as const) : undefined,
    };
    return { runs: 1, skipped: 0, exhausted: false, first: run, finding, notices: [...this.runner.notices] };
  }

  private async findPassing({ choices }: ExploredRun): Promise<FailingSchedule['passing']> {
    const most = Math.min(MAX_OTHERS, this.options.maxRuns - 1);
    // The failure is reported whatever happens in these further runs, so their errors are dropped.
    try {
      for (let runs = 0; runs < most && !this.search.tree.exhausted; runs++) {
        const run = await this.playNew();
        if (run && !run.failure) return await this.shrinker.shrink(run);
      }
    } catch {
      return undefined;
    }
    return most > 0 || choices.length === 0 ? false : undefined;
  }

  /** Runs a schedule that has not been run before. Undefined if it turns out to be another shard's, or no real one. */
  private async playNew(): Promise<ExploredRun | undefined> {
    const ownership = new Ownership(this.options.shard);
    const run = await this.runner.play(ownership.guard(this.search.nextRun()));
    const isVoid = run.failure?.error instanceof NoInputFollowed;
    try {
      if (run.failure?.error instanceof Divergence) throw run.failure.error;
      this.search.endRun(run.choices, ownership.isOurs && !isVoid ? () => feedbackOf(run) : undefined);
    } catch (error) {
      if (!(error instanceof Divergence)) throw error;
      // Only the first and the latest run are kept, so the moves to compare come from repeating one of those.
      const earlier = (!isPatient(run) && this.latest) || this.first || run;
      throw new RunsDiffer(error.message, earlier, await this.runner.repeat(earlier));
    }
    if (!ownership.isOurs) return undefined;
    // Past this bound such runs count as skipped, so that the budget ends any search.
    if (isVoid && ++this.voidRuns <= VOID_RUNS_PER_RUN * this.options.maxRuns) return undefined;
    this.first ??= run;
    this.latest = run;
    this.shrinker.remember(run);
    return run;
  }

  private allSkipped(run: ExploredRun, runs: number): Error {
    const skip = run.failure?.error as Error;
    const error = new InterleaveError(
      `Every schedule was skipped (${runs} of ${runs}), so nothing was tested. In the first: ${skip.message}\n` +
        'Before each input, replies arrive and timers within maxPauseMs fire. Find elements with a function, ' +
        'wait for them with sim.until, and use sim.request for a reply that only the script may settle.',
    );
    error.stack = `${error}${originalOf((skip.cause ?? skip) as Error).frames}`;
    return failureReport({ ...run, failure: { error } });
  }
}
