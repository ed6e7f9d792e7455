import { isDeepStrictEqual } from 'node:util';
import { excerptOf, sharedLength } from '../../trace/excerpts';
import { preview } from '../../trace/preview';
import { literal, safeLiteral } from '../code';
import type { Driver } from '../driver/driver';

const CONTEXT = 60;

/** The page without what depends on the path to it: the order of attributes, empty ones, and split text. */
function describe(node: Node): string {
  if (!(node instanceof Element)) return node.nodeType === Node.TEXT_NODE ? (node.textContent ?? '') : '';
  const { value, checked, localName } = node as HTMLInputElement;
  const isField = node.matches('input, textarea, select');
  const attributes = [...node.attributes]
    .filter(
      (it) => (isField ? !/^(value|checked)$/.test(it.name) : true) && (it.value || !/^(class|style)$/.test(it.name)),
    )
    .map((attribute) => ` ${attribute.name}="${attribute.value}"`);
  if (isField) attributes.push(` value="${value}"`, checked ? ' checked' : '');
  return `<${localName}${attributes.sort().join('')}>${[...node.childNodes].map(describe).join('')}</${localName}>`;
}

/** A copy that later changes cannot reach, and that no prototype of one run's modules sets apart from another's. */
function snapshot(value: unknown, depth = 0): unknown {
  if (typeof value === 'function') return 'function';
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Node) return describe(value);
  if (value instanceof Date || value instanceof Error || depth > 20) return preview(value);
  if (Symbol.iterator in value) return [...(value as Iterable<unknown>)].map((item) => snapshot(item, depth + 1));
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, snapshot(field, depth + 1)]));
}

function aroundDifference(text: string, other: string): string {
  const same = sharedLength(text, other);
  return excerptOf(text, Math.max(0, same - CONTEXT), same + CONTEXT);
}

interface Reading {
  value: unknown;
  text: string;
}

/** Compares what the `index`th call of `converge` reads with what it read in the first schedule. Returns how they differ. */
export function divergence({ chooser, mover }: Driver, index: number, read?: () => unknown): string | undefined {
  if (!chooser) return undefined;
  const now: Reading = { value: snapshot(read ? read() : document.body), text: document.body.textContent ?? '' };
  chooser.baseline[index] ??= { value: now };
  const first = chooser.baseline[index].value as Reading;
  if (isDeepStrictEqual(first.value, now.value)) return undefined;
  if (read) mover.transcript?.add(`expect((${read})()).toEqual(${safeLiteral(first.value)});`);
  else if (first.text !== now.text)
    mover.transcript?.add(`expect(document.body.textContent).toBe(${literal(first.text)});`);
  const [a, b] = [first, now].map(({ value }) => (read ? safeLiteral(value) : String(value))) as [string, string];
  return (
    `sim.converge: the ${read ? 'value' : 'page'} is not the same as in the first schedule.\n` +
    `First schedule: ${aroundDifference(a, b)}\nThis schedule:  ${aroundDifference(b, a)}`
  );
}
