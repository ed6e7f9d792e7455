import { clauseOf } from '../../browser/moves/candidates';
import { formatDetails, formatRace, headline, type Pair, type Race, type Racer, racingMoves } from '../../report/race';
import type { Option } from '../../search/chooser';
import type { Settings } from '../../search/token';
import { formatToken, inVersion1, turnsOf } from '../../search/token';
import type { Trace } from '../../trace/types';
import { literal } from '../code';
import type { Finding, Outcome } from './explorer';
import { messageOf } from './reason';

export interface Failure {
  /** What the scenario threw. */
  error: unknown;
  token: string;
  trace: Trace;
  /** The moves that race, as indexes into `trace.moves`. */
  marked: number[];
  /** The steps that make `simulate` take this schedule, as code. */
  script: string;
  /** The options that `simulate` needs for that script. */
  scriptOptions: { yields?: Record<number, number>; detours?: string[] };
  /** The report's first line, and the rest of it without the timeline. */
  headline: string;
  details: string;
  /** What `explore` rejects with. */
  report: string;
}

export interface Result {
  ok: boolean;
  /** Distinct schedules, with the skipped ones but without the reruns that shrink or confirm a failure. */
  runs: number;
  skipped: number;
  /** Whether every schedule has been run. */
  exhausted: boolean;
  /** Present if the scenario offered no choice, so that nothing was explored. */
  notice?: string;
  failure?: Failure;
}

const NO_CHOICE =
  'The scenario offered no choice, so only one schedule was run. The order can vary only before an input and inside ' +
  'settle and until, while a reply of sim.service or sim.http, a timer or an actor is waiting.';

function pairsOf({ best, waits }: Finding): Pair[] {
  const options = new Map(best.choices.flatMap((choice) => choice.options.map((option) => [option.key, option])));
  const racer = ({ key, label }: Option): Racer => {
    const move = best.movesByKey.get(key);
    const made = best.trace.moves[move ?? -1];
    return { label, move, clause: made && clauseOf(made) };
  };
  const pairs = [...waits].flatMap(([key, awaited]): Pair[] => {
    const [second, first] = [options.get(key), options.get(awaited.at(-1) as string)];
    if (!first || !second) return [];
    return [{ first: racer(first), second: first.thread === second.thread ? undefined : racer(second) }];
  });
  return pairs.sort((a, b) => (a.first.move ?? 0) - (b.first.move ?? 0));
}

/** Writes a race's page, and gives the line that tells of it. */
export type SavePage = (race: Race) => string | undefined;

function failureOf(finding: Finding, settings: Settings, savePage?: SavePage): Failure {
  const { trace, failure, choices, transcript, hints, remarks, needsVersion2 } = finding.best;
  const older = needsVersion2 ? undefined : inVersion1(choices);
  const token = formatToken({ ...settings, version: older ? undefined : 2, turns: turnsOf(older ?? choices) });
  const script = String(transcript ?? '');
  const { yields = {}, detours = [] } = transcript ?? {};
  const scriptOptions = { ...(Object.keys(yields).length > 0 && { yields }), ...(detours.length > 0 && { detours }) };
  const message = [messageOf(failure?.error), ...hints].join('\n\n');
  const code = Object.keys(scriptOptions).length > 0 ? literal(scriptOptions) : undefined;
  const race = {
    run: finding.run,
    pairs: pairsOf(finding),
    message,
    trace,
    remarks,
    token,
    script,
    scriptOptions: code,
  };
  const texts = { headline: headline(race), details: formatDetails(race), report: formatRace(race, savePage?.(race)) };
  return { error: failure?.error, token, trace, marked: racingMoves(race.pairs), script, scriptOptions, ...texts };
}

export function resultOf({ first, finding, ...counts }: Outcome, settings: Settings, savePage?: SavePage): Result {
  if (finding) return { ok: false, ...counts, failure: failureOf(finding, settings, savePage) };
  const hadNoChoice = counts.exhausted && counts.runs > 0 && first.choices.length === 0;
  return { ok: true, ...counts, ...(hadNoChoice && { notice: NO_CHOICE }) };
}
