import { itemsOf } from './syntax';

const SIDES = ['top', 'right', 'bottom', 'left'];
const CORNERS = ['top-left', 'top-right', 'bottom-right', 'bottom-left'];
const TIME = /^([+-]?[\d.]+m?s|calc\(.*)$/;
const EASING = /^(linear|ease|ease-(in|out|in-out)|step-(start|end)|(cubic-bezier|steps|linear)\(.*)$/;
const LINE_STYLE = /^(none|hidden|solid|dashed|dotted|double|groove|ridge|inset|outset)$/;

/** The longhands of `transition` and `animation`: what a word of the shorthand must look like, and the initial value. */
export const TIMING: Record<string, [RegExp, string]> = {
  'transition-duration': [TIME, '0s'],
  'transition-delay': [TIME, '0s'],
  'transition-timing-function': [EASING, 'ease'],
  'transition-behavior': [/^(normal|allow-discrete)$/, 'normal'],
  'transition-property': [/./, 'all'],
  'animation-duration': [TIME, '0s'],
  'animation-delay': [TIME, '0s'],
  'animation-timing-function': [EASING, 'ease'],
  'animation-iteration-count': [/^([\d.]+|infinite)$/, '1'],
  'animation-direction': [/^(normal|reverse|alternate(-reverse)?)$/, 'normal'],
  'animation-fill-mode': [/^(none|forwards|backwards|both)$/, 'none'],
  'animation-play-state': [/^(running|paused)$/, 'running'],
  'animation-name': [/./, 'none'],
};

/** Shorthands that give one value to each side or corner. */
const BOXES: Record<string, string[]> = {
  margin: SIDES.map((side) => `margin-${side}`),
  padding: SIDES.map((side) => `padding-${side}`),
  inset: SIDES,
  gap: ['row-gap', 'column-gap'],
  'border-width': SIDES.map((side) => `border-${side}-width`),
  'border-color': SIDES.map((side) => `border-${side}-color`),
  'border-radius': CORNERS.map((corner) => `border-${corner}-radius`),
};

/** Whether an item of `transition-property` includes this longhand. */
export function covers(listed: string, property: string): boolean {
  if (listed === 'all' || listed === property) return true;
  if (BOXES[listed]) return BOXES[listed].includes(property);
  const isGroup = /^(background|font|flex|outline|border(-(top|right|bottom|left))?)$/.test(listed);
  return isGroup && property.startsWith(`${listed}-`) && !property.endsWith('-radius');
}

function expandTiming(shorthand: string, value: string): [string, string][] {
  const parts = Object.entries(TIMING).filter(([name]) => name.startsWith(shorthand));
  const layers = itemsOf(value).map((layer) => {
    const given = new Map<string, string>();
    for (const word of layer) {
      const part = parts.find(([name, [pattern]]) => !given.has(name) && pattern.test(word));
      if (part) given.set(part[0], word);
    }
    return given;
  });
  return parts.map(([name, [, initial]]) => [name, layers.map((layer) => layer.get(name) ?? initial).join(', ')]);
}

/** Expands a declaration into longhands, if it is one of the shorthands that are commonly transitioned. */
export function expand(property: string, value: string): [string, string][] {
  if (property === 'transition' || property === 'animation') return expandTiming(property, value);
  const words = itemsOf(value).flat();
  const box = BOXES[property];
  if (box) return box.map((name, at) => [name, words[at] ?? words[at - 2] ?? words[0] ?? '']);
  const isWidth = (word: string): boolean => /^[\d.]/.test(word);
  if (property === 'background') {
    return [['background-color', /url\(|gradient\(|^none$/.test(value) ? 'transparent' : (words.at(-1) ?? '')]];
  }
  const [border, side] = /^border(?:-(top|right|bottom|left))?$/.exec(property) ?? [];
  if (!border) return [[property, value]];
  return (side ? [side] : SIDES).flatMap((name): [string, string][] => [
    [`border-${name}-width`, words.find(isWidth) ?? '0'],
    [`border-${name}-color`, words.find((word) => !isWidth(word) && !LINE_STYLE.test(word)) ?? 'currentcolor'],
  ]);
}
