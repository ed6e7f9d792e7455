import { active } from '../window/active';
import { type BrowserWindow, implOf, patchMethod } from '../window/jsdom-internals';
import type { ElementImpl, JsdomRequire } from './jsdom-copy';
import { quickMatch, type Requirement, requirementsOf } from './requirements';

const MAX_SELECTORS = 10_000;
const ELEMENT = 1;
/** Lists of tags and attributes, such as Testing Library makes for a role. They mean the same from any root. */
const PLAIN_LIST = /^(?:[a-z\d*,]|\[[\w-]+(?:~?="[\w -]*")?\])+$/;

interface NodeLists {
  createImpl(global: object, args: [], data: { nodes: ElementImpl[] }): unknown;
}

/**
 * Skips jsdom's selector engine for elements that clearly cannot match. A query by role tries a hundred selectors on
 * each element.
 */
export function shortenSelectors(window: BrowserWindow, load: JsdomRequire): void {
  const root = implOf<ElementImpl>(window.document.documentElement);
  const nodeLists = load<NodeLists>('../generated/NodeList');
  const { matches } = root;
  const valid = new Map<string, Requirement[]>();

  /** The first use of each selector goes to jsdom, which throws if the selector is invalid. */
  function shorten<K extends 'matches' | 'closest' | 'querySelectorAll'>(
    name: K,
    quick: (element: ElementImpl, requirements: Requirement[], selector: string) => { answer: unknown } | undefined,
  ): void {
    const replace = (original: (selector: string) => unknown) =>
      function (this: ElementImpl, selector: string) {
        const requirements = active.run && valid.get(selector);
        const result = requirements && quick(this, requirements, selector);
        if (result) return result.answer;
        const answer = original.call(this, selector);
        // jsdom rejects an unknown pseudo-class only once an element matches the rest, so one call does not prove such
        // a selector valid.
        if (active.run && !requirements && valid.size < MAX_SELECTORS && !/:(?!not\()/.test(selector)) {
          valid.set(selector, requirementsOf(selector));
        }
        return answer;
      };
    patchMethod(root, name, replace as (original: ElementImpl[K]) => ElementImpl[K]);
  }

  shorten('matches', (element, requirements) => {
    const answer = quickMatch(requirements, element);
    return answer === undefined ? undefined : { answer };
  });

  shorten('closest', (start, requirements) => {
    for (let element: ElementImpl | null = start; element; element = element.parentElement) {
      const answer = quickMatch(requirements, element);
      if (answer !== false) return answer && { answer: element };
    }
    return { answer: null };
  });

  shorten('querySelectorAll', (container, requirements, selector) => {
    if (!PLAIN_LIST.test(selector) || requirements.some(({ tag, attributes }) => !tag && attributes.length === 0))
      return;
    const nodes: ElementImpl[] = [];
    const visit = (parent: ElementImpl): void => {
      for (let child = parent.firstChild; child; child = child.nextSibling) {
        if (child.nodeType !== ELEMENT) continue;
        if (quickMatch(requirements, child) ?? matches.call(child, selector)) nodes.push(child);
        visit(child);
      }
    };
    visit(container);
    return { answer: nodeLists.createImpl(container._globalObject, [], { nodes }) };
  });
}
