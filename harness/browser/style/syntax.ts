import { parse, toPlainObject, type ValuePlain } from 'css-tree';

const MAX_CACHED_VALUES = 50_000;
const cache = new Map<string, ValuePlain['children']>();

/** The top-level nodes of a CSS value, or none if it is invalid. Styles are computed often, so the result is cached. */
export function parseValue(text: string): ValuePlain['children'] {
  if (cache.size > MAX_CACHED_VALUES) cache.clear();
  try {
    if (!cache.has(text))
      cache.set(text, (toPlainObject(parse(text, { context: 'value', positions: true })) as ValuePlain).children);
  } catch {
    cache.set(text, []);
  }
  return cache.get(text) ?? [];
}

/** The words of each comma-separated item of a value: `opacity 1s, color 2s` gives two items of two words. */
export function itemsOf(text: string): string[][] {
  const items: string[][] = [[]];
  for (const { loc } of parseValue(text)) {
    const word = text.slice(loc?.start.offset, loc?.end.offset);
    if (word === ',') items.push([]);
    else items.at(-1)?.push(word);
  }
  return items;
}
