import { defaultKeyMap } from '@testing-library/user-event/dist/cjs/keyboard/keyMap.js';

export interface Key {
  key: string;
  code: string;
}

/** Code, legacy key code, and the characters without and with Shift, on a US keyboard. */
const PUNCTUATION: [string, number, string][] = [
  ['Semicolon', 186, ';:'],
  ['Equal', 187, '=+'],
  ['Comma', 188, ',<'],
  ['Minus', 189, '-_'],
  ['Period', 190, '.>'],
  ['Slash', 191, '/?'],
  ['Backquote', 192, '`~'],
  ['BracketLeft', 219, '[{'],
  ['Backslash', 220, '\\|'],
  ['BracketRight', 221, ']}'],
  ['Quote', 222, `'"`],
];
const FUNCTION_KEYS = Array.from({ length: 12 }, (_, index) => `F${index + 1}`);

const KEY_CODES: Record<string, number> = {
  Backspace: 8,
  Tab: 9,
  Enter: 13,
  Shift: 16,
  Control: 17,
  Alt: 18,
  CapsLock: 20,
  Escape: 27,
  Space: 32,
  PageUp: 33,
  PageDown: 34,
  End: 35,
  Home: 36,
  ArrowLeft: 37,
  ArrowUp: 38,
  ArrowRight: 39,
  ArrowDown: 40,
  Insert: 45,
  Delete: 46,
  Meta: 91,
  ContextMenu: 93,
  ...Object.fromEntries(FUNCTION_KEYS.map((name, index) => [name, 112 + index])),
  ...Object.fromEntries(PUNCTUATION.map(([code, keyCode]) => [code, keyCode])),
};

export const KEYS: Key[] = [
  ...(defaultKeyMap as Key[]),
  ...PUNCTUATION.flatMap(([code, , characters]) => [...characters].map((key) => ({ key, code }))),
  ...[...FUNCTION_KEYS, 'Insert'].map((name) => ({ key: name, code: name })),
];

/** The `keyCode` of `keydown` and `keyup`, which React and many apps still read. */
export function keyCodeOf({ key, code }: Key): number {
  const character = /^(?:Key|Digit)(.)$/.exec(code)?.[1];
  return character?.charCodeAt(0) ?? KEY_CODES[code] ?? KEY_CODES[key] ?? 0;
}

export function locationOf({ code }: Key): number {
  const side = /^(?:Shift|Control|Alt|Meta)(Left|Right)$/.exec(code)?.[1];
  return side ? ['Left', 'Right'].indexOf(side) + 1 : 0;
}
