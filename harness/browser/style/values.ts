import type { CssNodePlain } from 'css-tree';
import { TIMING } from './longhands';
import { itemsOf, parseValue } from './syntax';

/** An element's longhands: those that are declared for it, and those that it inherits. */
export type Style = ReadonlyMap<string, string>;

const COLOUR = /(^|-)color$|^(fill|stroke)$/;
/** These properties can be interpolated from and to `none`. */
const EFFECT = /^(transform|translate|scale|rotate|filter|backdrop-filter|box-shadow|text-shadow)$/;
const NEVER_INTERPOLATES =
  /^(--|transition|animation|content$|font$|font-family|background-image|grid-(area|row|column))/;
const INITIAL: [RegExp, string][] = [
  [/opacity$|^flex-shrink$/, '1'],
  [/^(margin|padding)-|^border-.*-(width|radius)$|^(flex-grow|stroke-dashoffset|letter-spacing)$/, '0'],
  [/^background-color$/, 'transparent'],
  [/^border-.*-color$/, 'currentcolor'],
  [COLOUR, 'black'],
  [EFFECT, 'none'],
  [/^visibility$/, 'visible'],
  [/^font-size$/, '16px'],
  [/^font-weight$/, '400'],
];

/** The value, spelt so that equal values compare equal. */
export function valueIn(style: Style, property: string): string {
  const value = style.get(property) ?? INITIAL.find(([pattern]) => pattern.test(property))?.[1] ?? 'auto';
  return value
    .toLowerCase()
    .replace(/\s*([,()])\s*/g, '$1')
    .replace(/(?<![\w#.])(\d*\.?\d+)(px\b)?/g, (_, digits: string, px = '') => (+digits ? +digits + px : '0'));
}

/** Whether the two values can be interpolated. From `auto` to a length they cannot, so no transition starts. */
export function interpolates(property: string, from: string, to: string): boolean {
  if (NEVER_INTERPOLATES.test(property)) return false;
  if (property === 'visibility') return from === 'visible' || to === 'visible';
  return COLOUR.test(property) || EFFECT.test(property) || (/\d/.test(from) && /\d/.test(to));
}

/** The items of a longhand of `transition` or `animation`. */
export function listIn(style: Style, property: string): string[] {
  return itemsOf(style.get(property) || (TIMING[property]?.[1] ?? '')).map((words) => words.join(' '));
}

function evaluate(nodes: CssNodePlain[]): number {
  let [sum, product, operator] = [0, 1, '*'];
  for (const node of nodes) {
    const { value, unit, children } = node as { value: string; unit?: string; children?: CssNodePlain[] };
    const operand = children ? evaluate(children) : Number(value) * (unit === 's' ? 1000 : 1);
    if (node.type === 'Operator') operator = value.trim();
    else if (operator === '*') product *= operand;
    else if (operator === '/') product /= operand;
    else [sum, product] = [sum + product, operator === '-' ? -operand : operand];
  }
  return sum + product;
}

/** The milliseconds of a time, or of a `calc` of times. Anything else is 0. */
export function toMs(time: string): number {
  const ms = time ? evaluate(parseValue(time)) : 0;
  return Number.isFinite(ms) ? Math.round(ms * 1000) / 1000 : 0;
}

const CURVES: Record<string, string> = {
  ease: '0.25, 0.1, 0.25, 1',
  'ease-in': '0.42, 0, 1, 1',
  'ease-out': '0, 0, 0.58, 1',
  'ease-in-out': '0.42, 0, 0.58, 1',
};

/** How far the value has come after this share of the time. Steps count as linear. */
export function eased(easing: string, share: number): number {
  const points = CURVES[easing] ?? /^cubic-bezier\((.*)\)/.exec(easing)?.[1];
  if (!points || share === 0) return share;
  const [x1 = 0, y1 = 0, x2 = 1, y2 = 1] = points.split(',').map(Number);
  const curve = (a: number, b: number, t: number): number => 3 * (1 - t) * t * ((1 - t) * a + t * b) + t ** 3;
  let t = 0.5;
  for (let step = 0.25; step > 1e-6; step /= 2) t += curve(x1, x2, t) < share ? step : -step;
  return curve(y1, y2, t);
}
