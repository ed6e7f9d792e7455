export interface Screen {
  width: number;
  height: number;
}

/** The features of a desktop with a mouse, whose user has changed no setting. */
const KEYWORDS: Record<string, string> = {
  hover: 'hover',
  'any-hover': 'hover',
  pointer: 'fine',
  'any-pointer': 'fine',
  'prefers-color-scheme': 'light',
  'prefers-contrast': 'no-preference',
  'prefers-reduced-motion': 'no-preference',
  'prefers-reduced-transparency': 'no-preference',
  'forced-colors': 'none',
  'display-mode': 'browser',
  'color-gamut': 'srgb',
  'dynamic-range': 'standard',
  scripting: 'enabled',
  update: 'fast',
};

/** In pixels, or for a resolution in dots per pixel. */
const UNITS: Record<string, number> = { '': 1, px: 1, em: 16, rem: 16, pt: 96 / 72, dppx: 1, x: 1, dpi: 1 / 96 };

const COMPARISONS: Record<string, (left: number, right: number) => boolean> = {
  '<': (left, right) => left < right,
  '<=': (left, right) => left <= right,
  '=': (left, right) => left === right,
  '>=': (left, right) => left >= right,
  '>': (left, right) => left > right,
};

/** The value of a feature such as `width`, or of an amount such as `48em` or `16 / 9`. NaN for anything else. */
function numberOf(text: string, { width, height }: Screen): number {
  const features: Record<string, number> = { width, height, 'aspect-ratio': width / height, color: 8 };
  const name = text.trim().replace(/^device-/, '');
  if (Object.hasOwn(features, name)) return features[name] as number;
  if (name === 'resolution' || name === 'pixel-ratio') return 1;
  const [, amount, unit = '', divisor = 1] = /^([\d.]+)([a-z]*)(?:\s*\/\s*([\d.]+))?$/.exec(name) ?? [];
  return (Number(amount) * (UNITS[unit] ?? Number.NaN)) / Number(divisor);
}

/** Evaluates what stands in one pair of brackets: `hover`, `min-width: 600px` or `400px <= width < 900px`. */
function featureHolds(feature: string, screen: Screen): boolean {
  const [name = '', value] = feature.split(':').map((part) => part.trim().replace(/^-webkit-/, ''));
  const orientation = screen.width > screen.height ? 'landscape' : 'portrait';
  const keyword = name === 'orientation' ? orientation : KEYWORDS[name];
  if (keyword) return value === undefined ? !/^(none|no-preference)$/.test(keyword) : value === keyword;
  const sign = name.startsWith('min-') ? '>=' : name.startsWith('max-') ? '<=' : '=';
  const range = value === undefined ? name.split(/([<>]=?|=)/) : [name.replace(/^(min|max)-/, ''), sign, value];
  if (range.length === 1) return numberOf(name, screen) > 0;
  const numberAt = (index: number): number => numberOf(range[index] ?? '', screen);
  return range.every((part, index) => COMPARISONS[part]?.(numberAt(index - 1), numberAt(index + 1)) ?? true);
}

/** Evaluates media types and the words `true` and `false`, joined by `and` or `or`, with a `not` before them or none. */
function wordsHold(text: string): boolean {
  const [, prefix, rest = ''] = /^(not |only )?(.*)$/.exec(text.trim()) ?? [];
  const holds = (word: string): boolean => /^(true|all|screen|)$/.test(word.trim());
  return rest.split(' or ').some((part) => part.split(' and ').every(holds)) !== (prefix === 'not ');
}

const INNERMOST_BRACKETS = /\(([^()]*)\)/;

/** Whether a list of media queries, as `matchMedia` takes it, matches a desktop with this screen. */
export function matchesMedia(list: string, screen: Screen): boolean {
  let text = list.toLowerCase().replace(/\s+/g, ' ');
  // Each turn puts `true` or `false` in the place of one pair of brackets.
  while (INNERMOST_BRACKETS.test(text)) {
    text = text.replace(INNERMOST_BRACKETS, (_, inside: string) =>
      String(/\b(true|false)\b/.test(inside) ? wordsHold(inside) : featureHolds(inside, screen)),
    );
  }
  return text.split(',').some(wordsHold);
}
