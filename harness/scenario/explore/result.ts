import { diagnosisOf, findWitness } from '../../report/diagnosis/diagnosis';
import type { Diagnosis, Evidence } from '../../report/diagnosis/types';
import type { PlaywrightTest } from '../../report/playwright/file';
import { formatDetails, formatRace, headline, type Race, type ReadableRun, racingMoves } from '../../report/race';
import { formatScript } from '../../report/script';
import { tokenOf } from '../../search/token';
import type { Trace } from '../../trace/types';
import { literal } from '../code';
import { browserTestOf } from './browser-test';
import type { FailingSchedule, SearchOutcome } from './explorer';
import type { SearchSettings } from './options';
import { racingPairsOf } from './racing-pairs';
import { messageOf } from './reason';

export interface Failure {
  /** What the scenario threw. */
  error: unknown;
  token: string;
  trace: Trace;
  /** The moves that race, as indexes into `trace.moves`. */
  marked: number[];
  /** The kind of race, the lines of the app that take part, and the usual remedy. */
  diagnosis: Diagnosis;
  /** The steps that make `simulate` take this schedule, as code. */
  script: string;
  /** The options that `simulate` needs for that script. */
  scriptOptions: { yields?: Record<number, number>; detours?: string[] };
  /** The report's first line, and the rest of it without the timeline. */
  headline: string;
  details: string;
  /** What `explore` rejects with. */
  report: string;
  /** What `interleave show --playwright` writes for it, or why it cannot. */
  playwright: PlaywrightTest;
}

export interface Result {
  ok: boolean;
  /** Distinct schedules, with the skipped ones but without the reruns that shrink or confirm a failure. */
  runs: number;
  skipped: number;
  /** Whether every schedule has been run. */
  exhausted: boolean;
  /** Why the result proves less than it may seem to: no choice was offered, the budget ran out, or a reply changed on its way. */
  notice?: string;
  failure?: Failure;
}

const NO_EVIDENCE: Evidence = { witnesses: [], endValues: {}, counts: {} };
const NO_CHOICE =
  'The scenario offered no choice, so only one schedule was run. The order can vary only before an input and inside ' +
  'settle, until, findBy and waitFor, while a reply of sim.service or sim.http, a timer or an actor is waiting.';

/** Writes a race's HTML page, and returns the report's line that names the file. */
export type SavePage = (race: Race) => string | undefined;

function failureOf(finding: FailingSchedule, settings: SearchSettings, savePage?: SavePage): Failure {
  const { trace, failure, choices, stepLog, hints, remarks, version, evidence = NO_EVIDENCE } = finding.best;
  const shown: ReadableRun = finding.best.readable?.() ?? { trace, remarks, rename: String };
  const witness = findWitness(evidence, { patient: finding.right?.evidence, outcome: 'fails' });
  const pairs = racingPairsOf(finding, shown);
  // With no witness, all that is known is which reply or timer came late, or else early.
  const [late = -1, early = -1] = [pairs[0]?.second?.move, pairs[0]?.first.move];
  const diagnosis = { ...diagnosisOf(witness), ...(!witness && (shown.linesOf?.(late) ?? shown.linesOf?.(early))) };
  const token = tokenOf(settings, choices, version);
  const { steps = [], yields = {}, detours = [] } = stepLog ?? {};
  const script = formatScript(steps);
  const scriptOptions = { ...(Object.keys(yields).length > 0 && { yields }), ...(detours.length > 0 && { detours }) };
  const message = [messageOf(failure?.error), ...hints].join('\n\n');
  const code = Object.keys(scriptOptions).length > 0 ? literal(scriptOptions) : undefined;
  const race = {
    run: finding.run,
    pairs,
    othersPass: finding.passing === undefined ? undefined : finding.passing !== false,
    message,
    trace: shown.trace,
    remarks,
    diagnosis,
    witness,
    passing: finding.right?.failure ? undefined : finding.right?.readable,
    token,
    script,
    scriptOptions: code,
  };
  const title = headline(race).replace(/^.*?: /, `${diagnosis.kind === 'unknown' ? 'race' : diagnosis.kind}: `);
  const playwright = browserTestOf(title, finding.best, finding.right, witness);
  const texts = {
    headline: headline(race),
    details: formatDetails(race),
    report: formatRace(race, savePage?.({ ...race, playwright })),
  };
  return {
    error: failure?.error,
    token,
    trace,
    diagnosis,
    marked: racingMoves(race.pairs),
    script,
    scriptOptions,
    playwright,
    ...texts,
  };
}

function budgetNotice({ runs, skipped }: SearchOutcome): string {
  return (
    `No failure in ${runs} schedules${skipped > 0 ? ` (${skipped} of them skipped)` : ''}, but more are left. ` +
    'To try further ones, raise maxRuns or INTERLEAVE_MAX_RUNS.'
  );
}

export function resultOf(outcome: SearchOutcome, settings: SearchSettings, savePage?: SavePage): Result {
  const { runs, skipped, exhausted, first, finding } = outcome;
  const hadNoChoice =
    !finding && exhausted && runs > 0 && (first.choices.length === 0 || (runs === 1 && settings.shard.count === 1));
  const notices = [...(hadNoChoice ? [NO_CHOICE] : []), ...outcome.notices];
  const result = {
    ok: !finding,
    runs,
    skipped,
    exhausted,
    ...(finding && { failure: failureOf(finding, settings, savePage) }),
  };
  const isCutShort = !finding && !exhausted && runs === settings.maxRuns && !settings.replay;
  const notice = [...notices, ...(isCutShort ? [budgetNotice(outcome)] : [])].join('\n');
  // Programs compare whole results, and the counts already show a spent budget. So a notice that says only that is not
  // enumerable.
  return notice
    ? Object.defineProperty(result, 'notice', { value: notice, enumerable: notices.length > 0, writable: true })
    : result;
}
