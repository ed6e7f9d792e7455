import type { CssNodePlain, FunctionNodePlain, Identifier, Operator, Raw } from 'css-tree';
import type { BrowserWindow } from '../window/jsdom-internals';
import { expand } from './longhands';
import { parseValue } from './syntax';
import type { Style } from './values';

type Selector = Record<'a' | 'b' | 'c', number> & { selectorString(): string };

// Its package does not export its types.
const calculate: (list: string) => Selector[] = require('@bramus/specificity').default.calculate;

const INHERITED = /^(--|(color|visibility|font-size|font-weight|fill|stroke)$)/;
const NOT_SHOWN = 'head, script, style, template, [hidden], dialog:not([open]), details:not([open]) > :not(summary)';
const MAX_VARIABLE_DEPTH = 16;
/** Above any specificity. */
const [UNLAYERED, INLINE] = [1e7, 1e8];

interface Match {
  weight: number;
  declarations: CSSStyleDeclaration;
}

export interface Styles {
  /** The style of each rendered element, in document order. */
  byElement: Map<Element, Style>;
  keyframes: Set<string>;
}

/** Replaces each `var(…)` with the variable's value, or else with its fallback. */
function substitute(value: string, style: Style, depth = 0): string {
  if (depth === MAX_VARIABLE_DEPTH || !value.includes('var(')) return value;
  function replaceIn(text: string, node: CssNodePlain): string {
    const { name, children = [], loc } = node as FunctionNodePlain;
    if (name !== 'var') return children.reduceRight(replaceIn, text);
    const [variable, , fallback] = children as [Identifier, Operator?, Raw?];
    const replacement = substitute(style.get(variable.name) ?? fallback?.value.trim() ?? '', style, depth + 1);
    return text.slice(0, loc?.start.offset) + replacement + text.slice(loc?.end.offset);
  }
  return parseValue(value).reduceRight(replaceIn, value);
}

function styleFrom(matches: Match[], parent: Style): Style {
  const normal: [string, string][] = [];
  const important: typeof normal = [];
  for (const { declarations } of matches.sort((a, b) => a.weight - b.weight)) {
    for (const name of Array.from(declarations)) {
      const list = declarations.getPropertyPriority(name) ? important : normal;
      list.push([name.replace(/^-webkit-/, ''), String(declarations.getPropertyValue(name))]);
    }
  }
  const declared = [...normal, ...important];
  const style = new Map([...parent].filter(([name]) => INHERITED.test(name)));
  for (const [name, value] of declared) if (name.startsWith('--')) style.set(name, value);
  for (const [name, value] of declared.filter(([name]) => !name.startsWith('--'))) {
    for (const [longhand, part] of expand(name, substitute(value, style))) {
      const inherits = value === 'inherit' || (value === 'unset' && INHERITED.test(longhand));
      const final = inherits ? parent.get(longhand) : value !== 'initial' && value !== 'unset' && part;
      if (final) style.set(longhand, final);
      else style.delete(longhand);
    }
  }
  return style;
}

/** With no layout, only a project's own `matchMedia` can tell of the screen's size. */
function mediaApplies(window: BrowserWindow, { mediaText }: MediaList): boolean {
  const always = /^((only )?(screen|all)|\(prefers-reduced-motion: ?no-preference\))$/;
  const holds = (query: string): boolean => query.split(' and ').every((part) => always.test(part));
  return mediaText.split(/, */).some(holds) || Boolean(window.matchMedia?.(mediaText)?.matches);
}

function select(document: Document, selector: string): Iterable<Element> {
  try {
    return /::|:(before|after)/.test(selector) ? [] : document.querySelectorAll(selector);
  } catch {
    // jsdom does not know every selector that a sheet may hold.
    return [];
  }
}

function selectorsIn(list: string): Selector[] {
  try {
    return calculate(list);
  } catch {
    return [];
  }
}

/** The cascade, with what jsdom's leaves out and a transition depends on: specificity, shorthands and variables. */
export function computeStyles(window: BrowserWindow): Styles {
  const { document } = window;
  const styles: Styles = { byElement: new Map(), keyframes: new Set() };
  const matches = new Map<Element, Match[]>();

  function read(rules: CSSRuleList, layer: number): void {
    for (const rule of Array.from(rules) as Partial<CSSStyleRule & CSSMediaRule & CSSKeyframesRule>[]) {
      const { selectorText = '', style: declarations, cssRules, media } = rule;
      if (rule.type === window.CSSRule.KEYFRAMES_RULE) styles.keyframes.add(rule.name as string);
      else if (media) cssRules && mediaApplies(window, media) && read(cssRules, layer);
      else if (cssRules && /Supports|Layer/.test(rule.constructor.name))
        read(cssRules, rule.constructor.name.includes('Layer') ? 0 : layer);
      for (const selector of selectorsIn(selectorText)) {
        const match = { weight: layer + selector.a * 1e4 + selector.b * 100 + selector.c, declarations } as Match;
        for (const element of select(document, selector.selectorString())) {
          if (!matches.get(element)?.push(match)) matches.set(element, [match]);
        }
      }
    }
  }

  function visit(element: Element, parent: Style): void {
    const own = matches.get(element) ?? [];
    const inline = element.hasAttribute('style') && (element as Partial<HTMLElement>).style;
    const style = styleFrom(inline ? [...own, { weight: INLINE, declarations: inline }] : own, parent);
    if (style.has('display') ? style.get('display') === 'none' : notShown.has(element)) return;
    styles.byElement.set(element, style);
    for (let child = element.firstElementChild; child; child = child.nextElementSibling) visit(child, style);
  }

  const notShown = new Set(document.querySelectorAll(NOT_SHOWN));
  for (const { cssRules } of document.styleSheets) read(cssRules, UNLAYERED);
  visit(document.documentElement, new Map());
  return styles;
}
