// The conditions of `@media`, `@supports` and `CSS.supports`.
import { type CssNodePlain, lexer, type Raw } from 'css-tree';
import { matchesMedia } from '../app/media-query';
import type { BrowserWindow } from '../window/jsdom-internals';
import { parserOf, textOf } from './syntax';

/** css-tree knows these, but Chromium does not. Sheets test for them to single out Firefox or Safari. */
const OTHER_BROWSERS = /-(moz|ms|o)-|^-webkit-(hyphens|touch-callout|overflow-scrolling|backdrop-filter)$/;
const SIZE_FEATURE = /width|height|aspect-ratio|orientation/;
const REDUCED_MOTION = '(prefers-reduced-motion: reduce)';

const parseMedia = parserOf({ context: 'mediaQueryList' });
const parseSupports = parserOf({ context: 'atrulePrelude', atrule: 'supports', parseValue: false });

/** Evaluates `not`, `and`, `or` and brackets, and leaves each test between them to `passes`. */
function holds(node: CssNodePlain, passes: (test: CssNodePlain) => boolean): boolean {
  if (node.type !== 'Condition') return passes(node);
  const children = node.children as unknown as CssNodePlain[];
  const has = (word: string): boolean =>
    children.some((child) => child.type === 'Identifier' && child.name.toLowerCase() === word);
  const results = children.filter(({ type }) => type !== 'Identifier').map((child) => holds(child, passes));
  return (has('or') ? results.includes(true) : !results.includes(false)) !== has('not');
}

/** Whether a media query list matches. The project's own `matchMedia` is asked first, and decides about sizes. */
export function mediaApplies(window: BrowserWindow, list: string): boolean {
  const projectSays = (query: string): boolean => Boolean(window.matchMedia?.(query)?.matches);
  function hasFeature(node: CssNodePlain): boolean {
    const feature = textOf(node, list);
    if (projectSays(feature)) return true;
    if (typeof window.matchMedia === 'function' && SIZE_FEATURE.test(feature)) return false;
    if (feature.includes('prefers-reduced-motion') && projectSays(REDUCED_MOTION))
      return !/no-preference/.test(feature);
    return matchesMedia(feature, { width: window.innerWidth, height: window.innerHeight });
  }
  function matches(query: CssNodePlain): boolean {
    const { modifier, mediaType, condition } = query as {
      modifier?: string;
      mediaType?: string;
      condition?: CssNodePlain;
    };
    const fits = /^(all|screen)$/i.test(mediaType ?? 'all') && (!condition || holds(condition, hasFeature));
    return fits !== (modifier === 'not');
  }
  return list.trim() === '' || projectSays(list) || parseMedia(list).some(matches);
}

/** How runs before version 3 evaluated a media query list. */
export function mediaAppliedInVersion2(window: BrowserWindow, list: string): boolean {
  const always = /^((only )?(screen|all)|\(prefers-reduced-motion: ?no-preference\))$/;
  const isAlways = (query: string): boolean => query.split(' and ').every((part) => always.test(part));
  return list.split(/, */).some(isAlways) || Boolean(window.matchMedia?.(list)?.matches);
}

export function supportsDeclaration(property: string, value: string): boolean {
  if (OTHER_BROWSERS.test(property) || OTHER_BROWSERS.test(value)) return false;
  // A value with a variable is valid for any property that exists.
  return property.startsWith('--') || !lexer.matchProperty(property, value.includes('var(') ? 'inherit' : value).error;
}

export function supportsCondition(condition: string): boolean {
  function passes(test: CssNodePlain): boolean {
    if (test.type === 'FeatureFunction') return !OTHER_BROWSERS.test(textOf(test, condition));
    if (test.type !== 'SupportsDeclaration') return false;
    return supportsDeclaration(test.declaration.property, (test.declaration.value as Raw).value);
  }
  return parseSupports(condition).some((node) => holds(node, passes));
}
