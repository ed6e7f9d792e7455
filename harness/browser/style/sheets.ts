import type { AtrulePlain, CssNodePlain, Raw, RulePlain } from 'css-tree';
import { parserOf } from './syntax';

export interface Declaration {
  name: string;
  value: string;
  important: boolean;
}

export interface SheetRule {
  /** The name of an at-rule, such as `media`. It is empty for a style rule. */
  kind: string;
  /** What stands before the block: the selectors, the condition, or the names of layers or keyframes. */
  prelude: string;
  declarations: Declaration[];
  rules: SheetRule[];
}

/** The at-rules that jsdom's own parser reads correctly, as long as they are not nested in a style rule. */
const READ_BY_JSDOM = /^(|media|supports|keyframes|font-face|import)$/;

const parseSheet = parserOf({ parseValue: false, parseRulePrelude: false, parseAtrulePrelude: false });
const withoutPrefix = (name: string): string => name.replace(/^-webkit-/, '');

export function declarationsIn(style: CSSStyleDeclaration): Declaration[] {
  return Array.from(style, (name) => ({
    name: withoutPrefix(name),
    value: String(style.getPropertyValue(name)),
    important: Boolean(style.getPropertyPriority(name)),
  }));
}

function fromCssom(rules: CSSRuleList | undefined): SheetRule[] {
  return Array.from(rules ?? [], (rule) => {
    const { selectorText, style, cssRules, media, conditionText, name, layerName } = rule as Partial<
      CSSStyleRule & CSSMediaRule & CSSKeyframesRule & { layerName: string }
    >;
    const kind = rule.constructor.name.replace(/^CSS(Style)?|(Block)?Rule$/g, '').toLowerCase();
    const prelude = selectorText ?? media?.mediaText ?? conditionText ?? layerName ?? name ?? '';
    return { kind, prelude, declarations: style ? declarationsIn(style) : [], rules: fromCssom(cssRules) };
  });
}

const converted = new WeakMap<CssNodePlain[], Pick<SheetRule, 'declarations' | 'rules'>>();

function fromNodes(nodes: CssNodePlain[], isTopLevel: boolean): Pick<SheetRule, 'declarations' | 'rules'> {
  const content = converted.get(nodes) ?? { declarations: [], rules: [] };
  if (converted.has(nodes)) return content;
  converted.set(nodes, content);
  for (const node of nodes) {
    if (node.type === 'Declaration') {
      const value = (node.value as Raw).value.replace(/\/\*.*?\*\//gs, '').trim();
      content.declarations.push({ name: withoutPrefix(node.property), value, important: Boolean(node.important) });
    } else if (node.type === 'Rule' || node.type === 'Atrule') {
      const { name = '', prelude, block } = node as Partial<AtrulePlain> & Pick<RulePlain, 'block'>;
      const text = (prelude as Raw | null)?.value.trim() ?? '';
      content.rules.push({ kind: withoutPrefix(name), prelude: text, ...fromNodes(block?.children ?? [], false) });
    } else if (node.type === 'Raw' && !isTopLevel) {
      // css-tree leaves a nested rule unparsed unless it starts with `&`.
      content.rules.push(...fromNodes(parseSheet(node.value), true).rules);
    }
  }
  return content;
}

function isReadByJsdom({ kind, rules }: SheetRule): boolean {
  return READ_BY_JSDOM.test(kind) && (kind ? rules.every(isReadByJsdom) : rules.length === 0);
}

/**
 * The rules of a `<style>` or `<link>`. They are jsdom's, which include those that a script has inserted, unless the
 * text has something that jsdom misreads, such as `@layer a, b;` or nesting. Then `mayParse` is asked.
 */
export function rulesOf(element: Element, mayParse: () => boolean): SheetRule[] {
  const { sheet } = element as HTMLStyleElement;
  const { rules } = fromNodes(parseSheet(element.textContent ?? ''), true);
  return !rules.every(isReadByJsdom) && mayParse() ? rules : fromCssom(sheet?.cssRules);
}
