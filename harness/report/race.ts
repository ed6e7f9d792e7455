import type { Move, Trace } from '../trace/types';
import { describeTarget } from './failure';
import { printable } from './printable';
import { formatTimeline } from './timeline';

const MAX_ROWS = 50;
const MAX_PAIRS = 3;

/** One side of a racing pair. It has no move if it never came to happen. */
export interface Racer {
  label: string;
  move: number | undefined;
}

/** `first` came before `second`, against the natural order. With no `second`, `first` is a fault or a pause. */
export interface Pair {
  first: Racer;
  second?: Racer;
}

export interface Race {
  /** The number of the run that first failed. Absent for a replay. */
  run?: number;
  pairs: Pair[];
  message: string;
  trace: Trace;
  token: string;
  script: string;
  /** The option that the script needs, as code. */
  scriptOptions?: string;
}

function clause({ actor, label }: Move): string {
  if (actor === 'network') return label.replace(/ answered$/, ' was answered');
  if (actor === 'timers') return `${label} fired`;
  if (actor === 'react') return 'React ran its waiting task';
  const [, verb, object] = /^(click|type|hover|select) (.*)/s.exec(label) ?? [];
  if (actor === 'user' && verb) return `the user ${verb.replace(/e$/, '')}ed ${object}`;
  return actor === 'script' ? `"${label}" ran` : `the ${label} came`;
}

function describePair({ first, second }: Pair, { moves }: Trace): string {
  const [a, b] = [first, second].map((racer) => moves[racer?.move ?? -1]);
  if (!second) return a?.actor === 'network' ? clause(a) : first.label;
  const bothAlike = a && b && a.actor === 'network' && a.label.split(' ').at(-1) === b.label.split(' ').at(-1);
  return `${a ? clause(a) : `${first.label} came`} before ${b && !bothAlike ? clause(b) : second.label}`;
}

function headline({ run, pairs, trace }: Race): string {
  const where = `on ${describeTarget(trace)}, in ${run ? `run ${run}` : 'the replay'}`;
  if (pairs.length === 0) return `Failure ${where}: it needs no race, as it happens in the patient user's order.`;
  const shown = pairs.slice(0, MAX_PAIRS).map((pair) => printable(describePair(pair, trace)));
  const more = pairs.length > MAX_PAIRS ? `, with ${pairs.length - MAX_PAIRS} more out of order` : '';
  return `Race found ${where}: ${shown.join(', and ')}${more}.`;
}

function indent(text: string): string {
  return text.replace(/^(?=.)/gm, '  ');
}

export function racingMoves(pairs: Pair[]): number[] {
  return [...new Set(pairs.flatMap(({ first, second }) => [first.move ?? -1, second?.move ?? -1]))].filter(
    (move) => move >= 0,
  );
}

export function formatRace(race: Race): string {
  const { pairs, message, trace, token, script, scriptOptions } = race;
  const marked = racingMoves(pairs);
  const options = scriptOptions ? ` with the option ${scriptOptions}` : '';
  const sections = [
    headline(race),
    indent(message),
    indent(formatTimeline(trace, { maxRows: MAX_ROWS, marked })),
    `Replay: { replay: '${token}' }, or INTERLEAVE_REPLAY=${token}`,
  ];
  const fixed = script && `\nAs a fixed script, for simulate${options}, after the render:\n${indent(script)}`;
  return `${sections.join('\n\n')}${fixed}\n`;
}
