import { readNextDescriptor } from '@testing-library/user-event/dist/cjs/utils/keyDef/readNextDescriptor.js';
import { InterleaveError } from '../../trace/interleave-error';
import { KEYS, type Key } from './key-map';

const MAX_REPEATS = 10_000;
const ALIASES: Record<string, string> = { '\n': 'Enter', '\t': 'Tab' };

/** One key of the text: `{a>3/}` is pressed three times and released, `{/a}` is only released. */
export interface Stroke extends Key {
  presses: number;
  release: boolean;
}

function findKey(bracket: string, descriptor: string): Key {
  const name = ALIASES[descriptor] ?? descriptor;
  const like = (value: string): boolean => name.length > 1 && value.toLowerCase() === name.toLowerCase();
  const byCode = KEYS.find(({ code }) => like(code));
  if (bracket === '[') return byCode ?? { key: 'Unidentified', code: name };
  return KEYS.find(({ key }) => key === name) ?? KEYS.find(({ key }) => like(key)) ?? byCode ?? { key: name, code: '' };
}

function stroke({ key, code }: Key, presses: number, release: boolean): Stroke {
  return { key, code, presses, release };
}

/** Reads the strokes at the start of `text`, and says how many characters they took. */
function readStrokes(text: string): [Stroke[], number] {
  const chord = /^\{((?:(?:Shift|Control|Alt|Meta)\+)*)([^{}]|\w+)\}/.exec(text);
  if (chord) {
    const held = (chord[1] as string).split('+').filter(Boolean);
    const modifiers = held.map((name) => findKey('{', name));
    const down = modifiers.map((key) => stroke(key, 1, false));
    const up = modifiers.map((key) => stroke(key, 0, true)).reverse();
    return [[...down, stroke(findKey('{', chord[2] as string), 1, true), ...up], chord[0].length];
  }
  const {
    type,
    descriptor,
    consumedLength,
    releasePrevious,
    releaseSelf = true,
    repeat,
  } = readNextDescriptor(text, 'keyboard');
  if (repeat > MAX_REPEATS) throw new Error(`A key repeats at most ${MAX_REPEATS} times.`);
  return [
    [stroke(findKey(type, descriptor), releasePrevious ? 0 : repeat, releasePrevious || releaseSelf)],
    consumedLength,
  ];
}

/** The stroke in the syntax that `parseKeys` reads. */
export function spell({ key, code, presses, release }: Stroke): string {
  if (key.length === 1 && presses === 1 && release) return key.replace(/[{[]/, '$&$&');
  const [open, name, close] = code && findKey('{', key).code !== code ? ['[', code, ']'] : ['{', key, '}'];
  if (presses === 0) return `${open}/${name}${close}`;
  const held = `>${presses > 1 ? presses : ''}${release ? '/' : ''}`;
  return `${open}${name}${presses === 1 && release ? '' : held}${close}`;
}

/** Parses user-event's key syntax, and also chords such as `{Shift+Tab}`. `{A}` keeps its case. */
export function parseKeys(text: string): Stroke[] {
  const strokes: Stroke[] = [];
  for (let at = 0; at < text.length; ) {
    try {
      const [next, length] = readStrokes(text.slice(at));
      strokes.push(...next);
      at += length;
    } catch (cause) {
      const reason = (cause as Error).message.split('\n')[0];
      throw new InterleaveError(`Cannot read the keys ${JSON.stringify(text)}: ${reason}\nTo type { or [, double it.`);
    }
  }
  return strokes;
}
