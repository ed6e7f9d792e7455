import picocolors from 'picocolors';
import stringWidth from 'string-width';
import wrapAnsi from 'wrap-ansi';

/** Enough for an id and six cells on one line, which is what `grep` would show. */
const PIPED_WIDTH = 160;
const MIN_WIDTH = 20;

export type Colors = ReturnType<typeof picocolors.createColors>;

/** What a report needs to know of where it is shown. */
export interface Terminal {
  width: number;
  colors: Colors;
}

export interface Stream {
  isTTY?: boolean;
  columns?: number;
}

/** As in Node, FORCE_COLOR outranks NO_COLOR. picocolors' own test would colour a pipe in CI and on Windows. */
function hasColor(stream: Stream, { FORCE_COLOR, NO_COLOR, TERM }: NodeJS.ProcessEnv): boolean {
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return !NO_COLOR && TERM !== 'dumb' && stream.isTTY === true;
}

export function describeTerminal(stream: Stream, env: NodeJS.ProcessEnv): Terminal {
  const width = (stream.isTTY && stream.columns) || Number.parseInt(env.COLUMNS ?? '', 10) || PIPED_WIDTH;
  return { width: Math.max(width, MIN_WIDTH), colors: picocolors.createColors(hasColor(stream, env)) };
}

/** Breaks between words, and inside a word only if it is wider than a line. */
export function wrap(text: string, width: number): string[] {
  return wrapAnsi(text, Math.max(width, 2), { hard: true }).split('\n');
}

export function pad(text: string, width: number): string {
  return text + ' '.repeat(Math.max(width - stringWidth(text), 0));
}

export function widest(texts: readonly string[]): number {
  return texts.reduce((width, text) => Math.max(width, stringWidth(text)), 0);
}
