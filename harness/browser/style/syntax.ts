import { type CssNodePlain, type ParseOptions, parse, toPlainObject, type ValuePlain } from 'css-tree';

const MAX_CACHED_TEXTS = 50_000;

/** Makes a parser that gives the top-level nodes of a text, or none if that is invalid. Its results are cached. */
export function parserOf(options: ParseOptions): (text: string) => CssNodePlain[] {
  const cache = new Map<string, CssNodePlain[]>();
  function parseNodes(text: string): CssNodePlain[] {
    try {
      return (toPlainObject(parse(text, { ...options, positions: true })) as ValuePlain).children;
    } catch {
      return [];
    }
  }
  return (text) => {
    if (cache.size > MAX_CACHED_TEXTS) cache.clear();
    const nodes = cache.get(text) ?? parseNodes(text);
    cache.set(text, nodes);
    return nodes;
  };
}

export const parseValue = parserOf({ context: 'value' });

/** The part of `text` from which a node was parsed. */
export function textOf({ loc }: CssNodePlain, text: string): string {
  return text.slice(loc?.start.offset, loc?.end.offset);
}

/** The words of each comma-separated item of a value: `opacity 1s, color 2s` gives two items of two words. */
export function itemsOf(text: string): string[][] {
  const items: string[][] = [[]];
  for (const node of parseValue(text)) {
    const word = textOf(node, text);
    if (word === ',') items.push([]);
    else items.at(-1)?.push(word);
  }
  return items;
}
