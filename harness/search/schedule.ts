import type { Option } from './chooser';

/** A place where a run had more than one option, and the one it took. */
export interface Choice {
  options: Option[];
  taken: number;
}

/** Picks among options that are in the patient user's order. It sees every one, even where there is no other. */
export type Picker = (options: Option[]) => number;

/** How many pairs of moves come out of their natural order by taking this option. */
export function costOf(options: Option[], taken: number): number {
  return options.slice(0, taken).filter((option) => !option.optional).length;
}

export function totalCost(choices: Choice[]): number {
  return choices.reduce((sum, { options, taken }) => sum + costOf(options, taken), 0);
}

export function keysOf(options: Option[]): string {
  return options.map(({ key }) => key).join(', ');
}

/** Repeats the choices of an earlier run, and is patient after them. */
export function following(path: number[]): Picker {
  let depth = 0;
  return (options) => (options.length > 1 ? Math.min(path[depth++] ?? 0, options.length - 1) : 0);
}
