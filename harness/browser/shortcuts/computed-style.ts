import { active } from '../window/active';
import { type BrowserWindow, implOf } from '../window/jsdom-internals';
import type { ElementImpl, JsdomRequire } from './jsdom-copy';
import { type Need, needsOf, quickMatch } from './needs';

const MAX_LOOKS = 20_000;

type Declaration = CSSStyleDeclaration & Record<'_values' | '_priorities', Map<string, string>>;

/**
 * A node in the cache of computed styles. Two elements share a node if they match the same rules, have the same inline
 * style, and their parents share a node.
 */
interface Look {
  children: Map<string, Look>;
  style?: Declaration;
}

interface Rule {
  selector: string;
  needs: Need[];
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
  let root: Look = { children: new Map() };
  let count = 0;
  /** Valid for as long as jsdom's own cache, which it drops when the document changes. */
  let current = { cache: {} as object | null, looks: new WeakMap<ElementImpl, Look>(), rules: [] as CSSStyleRule[] };

  function beginAnew({ _styleCache: cache, styleSheets }: ElementImpl['_ownerDocument']): void {
    current = { cache, looks: new WeakMap(), rules: styleSheets._list.flatMap(styleRules) };
  }

  function defaultRules(tag: string): Rule[] {
    defaults ??= styleRules(
      load<{ parse(css: string): CSSStyleSheet }>('rrweb-cssom').parse(load('../../browser/default-stylesheet')),
    ).map(({ selectorText }) => ({ selector: selectorText, needs: needsOf(selectorText) }));
    const rules = rulesByTag.get(tag) ?? defaults.filter(({ needs }) => needs.some((it) => !it.tag || it.tag === tag));
    rulesByTag.set(tag, rules);
    return rules;
  }

  function signatureOf(element: ElementImpl): string {
    const matches = (selector: string, needs: Need[]): boolean =>
      quickMatch(needs, element) ?? matchesDontThrow(element, selector);
    let signature = `${element._localName} `;
    for (const { selector, needs } of defaultRules(element._localName.toLowerCase()))
      signature += matches(selector, needs) ? 1 : 0;
    for (const { selectorText, style, parentRule } of current.rules) {
      if (matches(selectorText, needsOf(selectorText)))
        signature += `\n${(parentRule as CSSMediaRule | null)?.media?.mediaText}\n${style.cssText}`;
    }
    return `${signature}\n\n${element._style?.cssText}`;
  }

  function lookOf(element: ElementImpl): Look {
    let look = current.looks.get(element);
    if (look) return look;
    const { children } = element.parentElement ? lookOf(element.parentElement) : root;
    const signature = signatureOf(element);
    look = children.get(signature);
    if (!look) count++;
    look ??= { children: new Map() };
    children.set(signature, look);
    current.looks.set(element, look);
    return look;
  }

  window.getComputedStyle = function shortened(element, pseudo) {
    const impl = active.run && !pseudo && element instanceof window.Element ? implOf<ElementImpl>(element) : undefined;
    if (!impl?._attached || !impl._style) return getComputedStyle(element, pseudo);
    const document = impl._ownerDocument;
    if (document._styleCache !== current.cache) {
      if (count > MAX_LOOKS) [root, count] = [{ children: new Map() }, 0];
      document._styleCache = new WeakMap();
      beginAnew(document);
    }
    const look = lookOf(impl);
    if (look.style) return copyOf(look.style);
    // jsdom's own cache misses some changes of rules and states. It is dropped here, so that no stale value is stored
    // in ours.
    document._styleCache = null;
    const style = getComputedStyle(element) as Declaration;
    beginAnew(document);
    lookOf(impl).style = style;
    return copyOf(style);
  };
}
