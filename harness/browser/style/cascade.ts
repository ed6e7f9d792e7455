import type { CssNodePlain, FunctionNodePlain, Identifier, Operator, Raw } from 'css-tree';
import type { RunVersion } from '../../search/versions';
import type { BrowserWindow } from '../window/jsdom-internals';
import { expand } from './longhands';
import { matchRules, type RuleMatch } from './matching';
import { type Declaration, declarationsIn } from './sheets';
import { parseValue } from './syntax';
import type { Style } from './values';

const INHERITED = /^(--|(color|visibility|font-size|font-weight|fill|stroke)$)/;
const NOT_SHOWN = 'head, script, style, template, [hidden], dialog:not([open]), details:not([open]) > :not(summary)';
const MAX_VARIABLE_DEPTH = 16;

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

/** An element's declarations from the weakest to the strongest. `!important` reverses the order of layers. */
function inCascadeOrder(matches: RuleMatch[], inline: Declaration[], reversesLayers: boolean): Declaration[] {
  function sorted(important: boolean): Declaration[] {
    const direction = important && reversesLayers ? -1 : 1;
    const rules = matches.toSorted(
      (a, b) => (a.layer.rank - b.layer.rank) * direction || a.specificity - b.specificity,
    );
    return [...rules.flatMap(({ declarations }) => declarations), ...inline].filter((it) => it.important === important);
  }
  return [...sorted(false), ...sorted(true)];
}

function styleFrom(declared: Declaration[], parent: Style): Style {
  const style = new Map([...parent].filter(([name]) => INHERITED.test(name)));
  for (const { name, value } of declared) if (name.startsWith('--')) style.set(name, value);
  for (const { name, value } of declared.filter(({ name }) => !name.startsWith('--'))) {
    for (const [longhand, part] of expand(name, substitute(value, style))) {
      const inherits = value === 'inherit' || (value === 'unset' && INHERITED.test(longhand));
      const final = inherits ? parent.get(longhand) : value !== 'initial' && value !== 'unset' && part;
      if (final) style.set(longhand, final);
      else style.delete(longhand);
    }
  }
  return style;
}

/** The cascade, with what jsdom's leaves out and a transition depends on: specificity, shorthands and variables. */
export function computeStyles(window: BrowserWindow, version: RunVersion): Styles {
  const { document } = window;
  const { matches, keyframes } = matchRules(window, version);
  const styles: Styles = { byElement: new Map(), keyframes };
  const reversesLayers = version.has('CSS layers and conditions');

  function visit(element: Element, parent: Style): void {
    const own = matches.get(element) ?? [];
    const inline = element.hasAttribute('style') && (element as Partial<HTMLElement>).style;
    const style = styleFrom(inCascadeOrder(own, inline ? declarationsIn(inline) : [], reversesLayers), parent);
    if (style.has('display') ? style.get('display') === 'none' : notShown.has(element)) return;
    styles.byElement.set(element, style);
    for (let child = element.firstElementChild; child; child = child.nextElementSibling) visit(child, style);
  }

  const notShown = new Set(document.querySelectorAll(NOT_SHOWN));
  visit(document.documentElement, new Map());
  return styles;
}
