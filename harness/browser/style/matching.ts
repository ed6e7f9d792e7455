import type { RunVersion } from '../../search/versions';
import type { BrowserWindow } from '../window/jsdom-internals';
import { mediaAppliedInVersion2, mediaApplies, supportsCondition } from './conditions';
import { type Declaration, rulesOf, type SheetRule } from './sheets';

type Selector = Record<'a' | 'b' | 'c', number> & { selectorString(): string };

// Its package does not export its types.
const calculate: (list: string) => Selector[] = require('@bramus/specificity').default.calculate;

/** Nesting multiplies selectors. A rule that would have more than this many keeps the first. */
const MAX_SELECTORS_OF_A_RULE = 1000;

/** A cascade layer. The rules that are in none belong to the root. */
class Layer {
  /** A layer of a higher rank wins. Valid after `assignRanks`. */
  rank = 0;
  private readonly children = new Map<string | symbol, Layer>();

  /** The layer with a name such as `base` or `theme.dark`, which is created at its first mention. */
  find(name: string): Layer {
    return name.split('.').reduce((parent: Layer, part) => {
      const key = part.trim() || Symbol('anonymous');
      const child = parent.children.get(key) ?? new Layer();
      parent.children.set(key, child);
      return child;
    }, this);
  }

  /** Later layers beat earlier ones, and a layer's own rules beat those of the layers inside it. */
  assignRanks(first = 0): number {
    this.rank = [...this.children.values()].reduce((next, child) => child.assignRanks(next), first);
    return this.rank + 1;
  }
}

/** A style rule that applies to an element. */
export interface RuleMatch {
  layer: { rank: number };
  specificity: number;
  declarations: Declaration[];
}

function select(document: Document, selector: string): Iterable<Element> {
  try {
    return /::|:(before|after)/.test(selector) ? [] : document.querySelectorAll(selector);
  } catch {
    // jsdom does not know every selector that a sheet may hold.
    return [];
  }
}

/** The selectors of a list, each joined with each of `parents` if its rule is nested. None if the list is invalid. */
function selectorsIn(list: string, parents: Selector[] | undefined): Selector[] {
  try {
    const own = calculate(list);
    if (!parents) return own;
    const texts = own
      .map((selector) => selector.selectorString())
      .map((text) => (text.includes('&') ? text : `& ${text}`));
    const joined = parents.flatMap((parent) => texts.map((text) => text.split('&').join(parent.selectorString())));
    return joined.slice(0, MAX_SELECTORS_OF_A_RULE).flatMap((text) => calculate(text));
  } catch {
    return [];
  }
}

/** The rules of the page's sheets that apply to each element, in the order of the sheets, and the names of the keyframes. */
export function matchRules(
  window: BrowserWindow,
  version: RunVersion,
): { matches: Map<Element, RuleMatch[]>; keyframes: Set<string> } {
  const { document } = window;
  const matches = new Map<Element, RuleMatch[]>();
  const keyframes = new Set<string>();
  const root = new Layer();
  const isCurrent = (): boolean => version.request('CSS layers and conditions');
  /** Gives the right answer, unless that differs from an earlier version's and a token of that version is replayed. */
  const choose = (right: boolean, earlier: boolean): boolean => (right === earlier || isCurrent() ? right : earlier);

  function apply(selectors: Selector[], declarations: Declaration[], layer: Layer): void {
    for (const selector of declarations.length > 0 ? selectors : []) {
      const match = { layer, specificity: selector.a * 1e6 + selector.b * 1e3 + selector.c, declarations };
      for (const element of select(document, selector.selectorString())) {
        if (!matches.get(element)?.push(match)) matches.set(element, [match]);
      }
    }
  }

  function isActive({ kind, prelude }: SheetRule): boolean {
    if (kind === 'media') return choose(mediaApplies(window, prelude), mediaAppliedInVersion2(window, prelude));
    if (kind === 'supports') return choose(supportsCondition(prelude), true);
    return kind === '' || kind === 'layer';
  }

  /** `@layer a, b;` only mentions its layers. Before version 3, all layers were one. */
  function layerOf({ kind, prelude }: SheetRule, outer: Layer): Layer {
    if (kind !== 'layer') return outer;
    return isCurrent() ? (prelude.split(',').map((name) => outer.find(name))[0] as Layer) : root.find('all');
  }

  function read(rules: SheetRule[], outer: Layer, parents?: Selector[]): void {
    for (const rule of rules) {
      if (rule.kind === 'keyframes') keyframes.add(rule.prelude.replace(/["']/g, ''));
      if (!isActive(rule)) continue;
      const layer = layerOf(rule, outer);
      const selectors = rule.kind === '' ? selectorsIn(rule.prelude, parents) : parents;
      apply(selectors ?? [], rule.declarations, layer);
      read(rule.rules, layer, selectors);
    }
  }

  for (const element of document.querySelectorAll('style, link')) {
    if (choose(mediaApplies(window, element.getAttribute('media') ?? ''), true))
      read(rulesOf(element, isCurrent), root);
  }
  root.assignRanks();
  return { matches, keyframes };
}
