import type { Remarks, Trace } from '../trace/types';
import { formatDiagnosis } from './diagnosis/text';
import type { Diagnosis, Witness } from './diagnosis/types';
import { describeReact } from './failure';
import type { PlaywrightTest } from './playwright/file';
import { printable, printableMessage } from './printable';
import { formatRacingRows } from './timeline';

const MAX_PAIRS = 3;

/** One side of a racing pair. If the run ended before it happened, it has only a label. */
export interface RacingMove {
  label: string;
  move?: number;
  clause?: string;
}

/** `first` came before `second`, unlike in the patient user's run. With no `second`, `first` is a failed reply or a pause. */
export interface RacingPair {
  first: RacingMove;
  second?: RacingMove;
}

/** A run as a report shows it: timers have the app's names, and the components of libraries are folded away. */
export interface ReadableRun {
  trace: Trace;
  remarks: Remarks;
  /** Gives the timers that a text mentions the names that they have in `trace`. */
  rename(text: string): string;
  /** The lines of the reply or the timer in this move: its first write, and where it was asked for or set. */
  linesOf?(move: number): Pick<Diagnosis, 'sites' | 'codeFrame'> | undefined;
}

export interface Race {
  /** The headline of a finding of `roam`, whose script follows the whole scenario. A search's headline is made from `pairs`. */
  title?: string;
  /** The number of the run that first failed. Absent for a replay. */
  run?: number;
  pairs: RacingPair[];
  /** For a failure of the patient user's schedule: whether another one passes. Absent if no other was tried. */
  othersPass?: boolean;
  message: string;
  trace: Trace;
  remarks: Remarks;
  diagnosis?: Diagnosis;
  /** What the diagnosis rests on. The report shows its moves too. */
  witness?: Pick<Witness, 'moves' | 'requests'>;
  /** Gives a run that passes, for the page to show beside this one. */
  passing?(): ReadableRun;
  token: string;
  script: string;
  /** The option that the script needs, as code. */
  scriptOptions?: string;
  playwright?: PlaywrightTest;
}

function describePair({ first, second }: RacingPair, { moves }: Trace): string {
  const [a, b] = [first, second].map((racer) => moves[racer?.move ?? -1]);
  if (!second) return (a?.actor === 'network' && first.clause) || first.label;
  const bothAlike = a && b && a.actor === 'network' && a.label.split(' ').at(-1) === b.label.split(' ').at(-1);
  return `${first.clause ?? `${first.label} came`} before ${(!bothAlike && second.clause) || second.label}`;
}

export function headline({ title, run, pairs, trace, othersPass }: Race): string {
  if (title) return title;
  const where = `on ${describeReact(trace)}, in ${run ? `run ${run}` : 'the replay'}`;
  if (pairs.length === 0 && othersPass)
    return `Race found ${where}: the patient user's order fails, and another passes.`;
  if (pairs.length === 0 && othersPass === undefined)
    return `Failure ${where}: it happens in the patient user's order.`;
  if (pairs.length === 0) return `Failure ${where}: it needs no race, as it happens in the patient user's order.`;
  const shown = pairs.slice(0, MAX_PAIRS).map((pair) => printable(describePair(pair, trace)));
  const more = pairs.length > MAX_PAIRS ? `, with ${pairs.length - MAX_PAIRS} more out of order` : '';
  return `Race found ${where}: ${shown.join(', and ')}${more}.`;
}

function indent(text: string): string {
  return text.replace(/^(?=.)/gm, '  ');
}

export function racingMoves(pairs: RacingPair[]): number[] {
  return [...new Set(pairs.flatMap(({ first, second }) => [first.move ?? -1, second?.move ?? -1]))].filter(
    (move) => move >= 0,
  );
}

/** The failure, the timeline if it is wanted, and the ways to repeat the race. `pageLine` tells of its page. */
export function formatDetails(race: Race, timeline: string[] = [], pageLine?: string): string {
  const { message, token, script, scriptOptions, diagnosis } = race;
  const options = scriptOptions ? ` with the option ${scriptOptions}` : '';
  const ways = [
    `Replay: { replay: '${token}' }, or INTERLEAVE_REPLAY=${token}`,
    pageLine,
    script &&
      `As a fixed script, for simulate${options}, after the ${race.title ? 'scenario' : 'render'}:\n${indent(printableMessage(script))}`,
  ];
  const told =
    diagnosis && (diagnosis.kind !== 'unknown' || diagnosis.sites.length > 0) ? [formatDiagnosis(diagnosis)] : [];
  return `${[...told, indent(printableMessage(message)), ...timeline, ways.filter(Boolean).join('\n')].join('\n\n')}\n`;
}

export function formatRace(race: Race, pageLine?: string): string {
  const timeline = formatRacingRows(
    race.trace,
    { marked: racingMoves(race.pairs), remarks: race.remarks },
    race.witness,
  );
  return `${headline(race)}\n\n${formatDetails(race, [indent(timeline)], pageLine)}`;
}
