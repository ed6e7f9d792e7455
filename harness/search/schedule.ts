import type { Option } from './chooser';

/** A place where a run had more than one option, and the one it took. */
export interface Choice {
  options: Option[];
  taken: number;
}

/** Picks among options that are in the patient user's order. It is called even where there is only one. */
export type Picker = (options: Option[]) => number;

/** How many pairs of moves these choices put out of the patient user's order. */
export function totalCost(choices: Choice[]): number {
  return choices.reduce(
    (sum, { options, taken }) => sum + options.slice(0, taken).filter((it) => !it.optional).length,
    0,
  );
}

export function keysOf(options: Option[]): string {
  return options.map(({ key }) => key).join(', ');
}

/** Repeats the choices of an earlier run, and takes the patient user's option after them. */
export function following(path: number[]): Picker {
  let depth = 0;
  return (options) => (options.length > 1 ? Math.min(path[depth++] ?? 0, options.length - 1) : 0);
}
