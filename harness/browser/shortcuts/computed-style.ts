import { active } from '../window/active';
import { type BrowserWindow, implOf } from '../window/jsdom-internals';
import type { ElementImpl, JsdomRequire } from './jsdom-copy';
import { quickMatch, type Requirement, requirementsOf } from './requirements';

const MAX_NODES = 20_000;

type Declaration = CSSStyleDeclaration & Record<'_values' | '_priorities', Map<string, string>>;

/**
 * A node in the cache of computed styles. Two elements share a node if they match the same rules, have the same inline
 * style, and their parents share a node.
 */
interface StyleNode {
  children: Map<string, StyleNode>;
  style?: Declaration;
}

interface Rule {
  selector: string;
  requirements: Requirement[];
}

function styleRules({ cssRules }: CSSStyleSheet): CSSStyleRule[] {
  const all = [...cssRules].flatMap((rule) =>
    'media' in rule && 'cssRules' in rule ? [...(rule as CSSMediaRule).cssRules] : rule,
  );
  return all.filter((rule): rule is CSSStyleRule => 'selectorText' in rule);
}

/** Each caller gets a copy, because jsdom lets callers write to a computed style. */
function copyOf(style: Declaration): Declaration {
  return Object.create(style, {
    _values: { value: new Map(style._values) },
    _priorities: { value: new Map(style._priorities) },
  });
}

/**
 * jsdom tries every rule and parses every value anew for each `getComputedStyle`, and a query by role makes many such
 * calls. In a run, jsdom is asked once for each group of elements that must have the same style.
 */
export function shortenComputedStyle(window: BrowserWindow, load: JsdomRequire): void {
  const { getComputedStyle } = window;
  const { matchesDontThrow } = load<{ matchesDontThrow(element: ElementImpl, selector: string): boolean }>(
    '../helpers/selectors',
  );
  const rulesByTag = new Map<string, Rule[]>();
  let defaults: Rule[] | undefined;
  let root: StyleNode = { children: new Map() };
  let count = 0;
  /** Valid for as long as jsdom's own cache, which it drops when the document changes. */
  let current = {
    cache: {} as object | null,
    nodes: new WeakMap<ElementImpl, StyleNode>(),
    rules: [] as CSSStyleRule[],
  };

  function beginAnew({ _styleCache: cache, styleSheets }: ElementImpl['_ownerDocument']): void {
    current = { cache, nodes: new WeakMap(), rules: styleSheets._list.flatMap(styleRules) };
  }

  function defaultRules(tag: string): Rule[] {
    defaults ??= styleRules(
      load<{ parse(css: string): CSSStyleSheet }>('rrweb-cssom').parse(load('../../browser/default-stylesheet')),
    ).map(({ selectorText }) => ({ selector: selectorText, requirements: requirementsOf(selectorText) }));
    const rules =
      rulesByTag.get(tag) ??
      defaults.filter(({ requirements }) => requirements.some((it) => !it.tag || it.tag === tag));
    rulesByTag.set(tag, rules);
    return rules;
  }

  function signatureOf(element: ElementImpl): string {
    const matches = (selector: string, requirements: Requirement[]): boolean =>
      quickMatch(requirements, element) ?? matchesDontThrow(element, selector);
    let signature = `${element._localName} `;
    for (const { selector, requirements } of defaultRules(element._localName.toLowerCase()))
      signature += matches(selector, requirements) ? 1 : 0;
    for (const { selectorText, style, parentRule } of current.rules) {
      if (matches(selectorText, requirementsOf(selectorText)))
        signature += `\n${(parentRule as CSSMediaRule | null)?.media?.mediaText}\n${style.cssText}`;
    }
    return `${signature}\n\n${element._style?.cssText}`;
  }

  function nodeOf(element: ElementImpl): StyleNode {
    let node = current.nodes.get(element);
    if (node) return node;
    const { children } = element.parentElement ? nodeOf(element.parentElement) : root;
    const signature = signatureOf(element);
    node = children.get(signature);
    if (!node) count++;
    node ??= { children: new Map() };
    children.set(signature, node);
    current.nodes.set(element, node);
    return node;
  }

  window.getComputedStyle = function shortened(element, pseudo) {
    const impl = active.run && !pseudo && element instanceof window.Element ? implOf<ElementImpl>(element) : undefined;
    if (!impl?._attached || !impl._style) return getComputedStyle(element, pseudo);
    const document = impl._ownerDocument;
    if (document._styleCache !== current.cache) {
      if (count > MAX_NODES) [root, count] = [{ children: new Map() }, 0];
      document._styleCache = new WeakMap();
      beginAnew(document);
    }
    const node = nodeOf(impl);
    if (node.style) return copyOf(node.style);
    // jsdom's own cache misses some changes of rules and states. It is dropped here, so that no stale value is stored
    // in ours.
    document._styleCache = null;
    const style = getComputedStyle(element) as Declaration;
    beginAnew(document);
    nodeOf(impl).style = style;
    return copyOf(style);
  };
}
