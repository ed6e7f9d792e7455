import { type Chooser, type Sighting, TargetMissing } from '../../search/chooser';
import { Replay } from '../../search/replay';
import { type Choice, following, type Picker, totalCost } from '../../search/schedule';
import { Search } from '../../search/search';
import { OtherShard, Ownership } from '../../search/shard';
import { shrink } from '../../search/shrink';
import type { Strategy } from '../../search/strategy';
import type { Turn } from '../../search/token';
import { Divergence } from '../../search/tree';
import { type Waits, waitsOf } from '../../search/waits';
import { InterleaveError } from '../../trace/interleave-error';
import { pagesOf } from '../../trace/pages';
import { failureReport, originalOf } from '../rethrow';
import type { Played, Session } from '../session';
import { assertRepeats, nondeterminism } from './nondeterminism';
import type { SearchSettings } from './options';
import { progressOf } from './progress';
import { isMisuse, isSkipped, messageOf, reasonOf } from './reason';

/** Reruns for dropping waits, and then for making sure that no nearer schedule fails too. */
const SHRINK_RUNS = { waits: 150, nearer: 30 };

const NEVER_CAME =
  'The patient user finds the target of this input. In this schedule the page came to rest without it.';

export interface Explored extends Played {
  choices: Choice[];
}

export interface Finding {
  /** The number of the run that first failed. Absent for a replay. */
  run?: number;
  best: Explored;
  waits: Waits;
}

export interface Outcome {
  runs: number;
  skipped: number;
  exhausted: boolean;
  first: Explored;
  finding?: Finding;
}

const pathOf = ({ choices }: Explored): number[] => choices.map(({ taken }) => taken);
const isPatient = ({ choices }: Explored): boolean => choices.every(({ taken }) => taken === 0);
const isForeign = ({ failure }: Explored): boolean => failure?.error instanceof OtherShard;

/** Runs the schedules of one scenario. */
export class Explorer {
  private readonly search: Search;
  private readonly baseline: Chooser['baseline'] = [];
  private readonly sightings = new Map<string, Sighting | undefined>();
  private hasBaseline = false;
  private first: Explored | undefined;
  private latest: Explored | undefined;

  constructor(
    private readonly session: Session,
    private readonly options: SearchSettings,
  ) {
    this.search = new Search(options.seed, options.maxRuns);
  }

  async explore(): Promise<Outcome> {
    const { tree } = this.search;
    let [runs, skipped] = [0, 0];
    let found: Explored | undefined;
    const progress = progressOf(this.session.host, this.options.maxRuns);
    while (!found && runs < this.options.maxRuns && !tree.exhausted) {
      const run = await this.playNew();
      if (!run) continue;
      runs++;
      if (isSkipped(run)) skipped++;
      else if (run.failure) found = run;
      progress(runs);
    }
    // A shard may own nothing that can be played, though the search as a whole does.
    const isPart = this.options.shard.count > 1;
    const first = (isPart && skipped === runs ? undefined : this.first) ?? (await this.play(() => 0));
    if (skipped === runs && runs > 0 && isSkipped(first)) throw this.allSkipped(first, runs);
    const counts = { runs, skipped, exhausted: tree.exhausted, first };
    return found ? { ...counts, finding: { run: runs, ...(await this.simplify(found, first)) } } : counts;
  }

  async replay(turns: Turn[]): Promise<Outcome> {
    const run = await this.follow(turns);
    const finding = run.failure && { best: run, waits: waitsOf(run.choices) };
    return { runs: 1, skipped: 0, exhausted: false, first: run, finding };
  }

  private async follow(turns: Turn[]): Promise<Explored> {
    const replay = new Replay(turns);
    const run = await this.play(replay.pick, true);
    if (isSkipped(run)) throw this.allSkipped(run, 1);
    if (replay.unfinished) throw failureReport({ ...run, failure: { error: replay.unfinished } });
    return run;
  }

  /** `converge` compares with the patient user's schedule, which in a replay or a shard is not the first to run. */
  private async play(pick: Picker, transcribe = false): Promise<Explored> {
    const run = await this.playOnce(pick, transcribe);
    if (this.hasBaseline || this.baseline.length === 0) return run;
    this.hasBaseline = true;
    if (isPatient(run) && !run.failure) return run;
    this.baseline.length = 0;
    await this.playOnce(() => 0, false);
    return isForeign(run) ? run : this.playOnce(following(pathOf(run)), transcribe);
  }

  private async playOnce(pick: Picker, transcribe: boolean, scouts?: string): Promise<Explored> {
    const { vary, maxPauseMs, slowTimers = false, version = 1 } = this.options;
    const choices: Choice[] = [];
    const choose: Picker = (candidates) => {
      const options = candidates.map(({ key, thread, label, optional, newer }) => ({
        key,
        thread,
        label,
        optional,
        newer,
      }));
      const taken = pick(options);
      if (options.length > 1) choices.push({ options, taken });
      return taken;
    };
    const played = await this.session.play(this.options, {
      vary,
      maxPauseMs,
      slowTimers,
      version,
      scouts,
      choose,
      baseline: this.baseline,
      transcribe,
    });
    if (isMisuse(played)) throw failureReport(played);
    const missing = scouts ? undefined : played.failure?.error;
    return { ...played, choices, ...(missing instanceof TargetMissing && (await this.judge(missing, played))) };
  }

  /** A target that never came is a failure if the patient user finds it, unless it came and went by itself. */
  private async judge({ input, cause }: TargetMissing, { trace }: Played): Promise<Partial<Played>> {
    if (!this.sightings.has(input)) {
      const error = (await this.playOnce(() => 0, false, input)).failure?.error;
      this.sightings.set(input, error instanceof TargetMissing && error.input === input ? error.sighting : undefined);
    }
    const seen = this.sightings.get(input);
    if (!seen) return {};
    const wasShown = seen.text.trim()
      ? trace.commits.some(({ text }) => text.includes(seen.text))
      : pagesOf(trace).some((page) => page.includes(seen.markup));
    return seen.endsByItself && wasShown ? {} : { failure: { error: cause }, hints: [NEVER_CAME] };
  }

  /** Runs a schedule that has not been run before. Undefined if it turns out to be another shard's. */
  private async playNew(strategy?: Strategy): Promise<Explored | undefined> {
    const ownership = new Ownership(this.options.shard);
    const run = await this.play(ownership.guard(this.search.nextRun(strategy)));
    try {
      if (run.failure?.error instanceof Divergence) throw run.failure.error;
      this.search.endRun(run.choices);
    } catch (error) {
      if (!(error instanceof Divergence)) throw error;
      throw await this.explainDivergence(error, run);
    }
    if (!ownership.isOurs) return undefined;
    this.first ??= run;
    this.latest = run;
    return run;
  }

  /** Only the first and the latest run are kept, so the moves to compare come from repeating one of those. */
  private async explainDivergence({ message }: Divergence, run: Explored): Promise<InterleaveError> {
    const earlier = (!isPatient(run) && this.latest) || this.first || run;
    return nondeterminism(message, earlier, await this.play(following(pathOf(earlier))));
  }

  private async simplify(found: Explored, first: Explored): Promise<Omit<Finding, 'run'>> {
    const reason = reasonOf(found);
    const repeat = await this.play(following(pathOf(found)), true);
    // React gives most warnings once for each load, so a run that failed for one cannot fail again.
    if (!reasonOf(repeat) && messageOf(found.failure?.error).startsWith('console.error was called')) {
      return { best: { ...found, transcript: repeat.transcript }, waits: waitsOf(found.choices) };
    }
    assertRepeats(found, repeat);
    if (isPatient(found)) return { best: repeat, waits: new Map() };
    assertRepeats(first, await this.play(following(pathOf(first))));

    let reruns = 0;
    const attempt = async (pick: Picker): Promise<Explored | undefined> => {
      const run = reruns++ < SHRINK_RUNS.waits ? await this.play(pick) : undefined;
      return run && reasonOf(run) === reason ? run : undefined;
    };
    let shrunk = await shrink(repeat, attempt);
    const { nearest } = this.search;
    for (let runs = 0; runs < SHRINK_RUNS.nearer && nearest.nextCost < totalCost(shrunk.best.choices); runs++) {
      if (nearest.nextCount > SHRINK_RUNS.nearer - runs) break;
      const nearer = await this.playNew(nearest);
      if (nearer && reasonOf(nearer) === reason) shrunk = await shrink(nearer, attempt);
    }
    if (shrunk.best === repeat) return { best: repeat, waits: shrunk.waits };
    const best = await this.play(following(pathOf(shrunk.best)), true);
    assertRepeats(shrunk.best, best);
    return { best, waits: shrunk.waits };
  }

  private allSkipped(run: Explored, runs: number): Error {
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
