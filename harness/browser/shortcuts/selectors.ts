import { active } from '../window/active';
import { type BrowserWindow, implOf, patchMethod } from '../window/jsdom-internals';
import type { ElementImpl, JsdomRequire } from './jsdom-copy';
import { type Need, needsOf, quickMatch } from './needs';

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
  const valid = new Map<string, Need[]>();

  /** The first use of each selector goes to jsdom, which throws if the selector is invalid. */
  function shorten<K extends 'matches' | 'closest' | 'querySelectorAll'>(
    name: K,
    quick: (element: ElementImpl, needs: Need[], selector: string) => { answer: unknown } | undefined,
  ): void {
    const replace = (long: (selector: string) => unknown) =>
      function (this: ElementImpl, selector: string) {
        const needs = active.run && valid.get(selector);
        const result = needs && quick(this, needs, selector);
        if (result) return result.answer;
        const answer = long.call(this, selector);
        // jsdom rejects an unknown pseudo-class only once an element matches the rest, so one call does not prove such
        // a selector valid.
        if (active.run && !needs && valid.size < MAX_SELECTORS && !/:(?!not\()/.test(selector)) {
          valid.set(selector, needsOf(selector));
        }
        return answer;
      };
    patchMethod(root, name, replace as (long: ElementImpl[K]) => ElementImpl[K]);
  }

  shorten('matches', (element, needs) => {
    const answer = quickMatch(needs, element);
    return answer === undefined ? undefined : { answer };
  });

  shorten('closest', (start, needs) => {
    for (let element: ElementImpl | null = start; element; element = element.parentElement) {
      const answer = quickMatch(needs, element);
      if (answer !== false) return answer && { answer: element };
    }
    return { answer: null };
  });

  shorten('querySelectorAll', (container, needs, selector) => {
    if (!PLAIN_LIST.test(selector) || needs.some(({ tag, attributes }) => !tag && attributes.length === 0)) return;
    const nodes: ElementImpl[] = [];
    const visit = (parent: ElementImpl): void => {
      for (let child = parent.firstChild; child; child = child.nextSibling) {
        if (child.nodeType !== ELEMENT) continue;
        if (quickMatch(needs, child) ?? matches.call(child, selector)) nodes.push(child);
        visit(child);
      }
    };
    visit(container);
    return { answer: nodeLists.createImpl(container._globalObject, [], { nodes }) };
  });
}
