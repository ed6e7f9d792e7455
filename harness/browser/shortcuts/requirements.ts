import type { ElementImpl } from './jsdom-copy';

const MAX_SELECTORS = 50_000;

/** What an element must have for one alternative of a selector to match it. All is in lower case. */
export interface Requirement {
  tag: string | undefined;
  classes: string[];
  attributes: string[];
  needsFocus: boolean;
  /** The alternative is a tag's name and nothing else. */
  isEnough: boolean;
}

const ANYTHING: Requirement[] = [{ tag: undefined, classes: [], attributes: [], needsFocus: false, isEnough: false }];
const known = new Map<string, Requirement[]>();

function parse(selector: string): Requirement[] {
  if (/[\\|@&]|\/\*/.test(selector)) return ANYTHING;
  let bare = selector.replace(/"[^"]*"|'[^']*'/g, '').replace(/\[\s*([\w-]+)\s*(?:[~^$*]?=[^\]]*)?\]/g, '@$1');
  for (let before = ''; before !== bare; bare = bare.replace(/\([^()]*\)/g, '')) before = bare;
  if (/[()[\]"']/.test(bare)) return ANYTHING;
  return bare.split(',').map((alternative) => {
    const subject = (
      alternative
        .trim()
        .split(/[\s>+~]+/)
        .at(-1) as string
    ).toLowerCase();
    const named = (sign: RegExp): string[] => [...subject.matchAll(sign)].map(([found]) => found.slice(1));
    const tag = /^[a-z][\w-]*(?=$|[.#:@])/.exec(subject)?.[0];
    return {
      tag,
      classes: named(/\.[\w-]+/g),
      attributes: named(/@[\w-]+/g),
      needsFocus: /:focus(?![\w-])/.test(subject),
      isEnough: tag === alternative.trim(),
    };
  });
}

export function requirementsOf(selector: string): Requirement[] {
  let requirements = known.get(selector);
  if (!requirements) {
    if (known.size >= MAX_SELECTORS) known.clear();
    requirements = parse(selector);
    known.set(selector, requirements);
  }
  return requirements;
}

function attributeOf(element: ElementImpl, name: string): string | undefined {
  for (const { _localName, _value } of element._attributeList) {
    if (_localName.length >= name.length && _localName.toLowerCase().endsWith(name)) return _value;
  }
  return undefined;
}

function hasClass(element: ElementImpl, name: string): boolean {
  return element._attributeList.some((it) => it._localName === 'class' && it._value.toLowerCase().includes(name));
}

/** Whether the selector matches, where the element's own name and attributes settle it, or the lack of any focus does. Otherwise undefined. */
export function quickMatch(requirements: Requirement[], element: ElementImpl): boolean | undefined {
  const name = element._localName;
  let answer: false | undefined = false;
  for (const { tag, classes, attributes, needsFocus, isEnough } of requirements) {
    if (tag === name && isEnough) return true;
    if (tag && tag !== name && (tag.length !== name.length || tag !== name.toLowerCase())) continue;
    if (needsFocus && !element._ownerDocument._lastFocusedElement) continue;
    if (attributes.some((attribute) => attributeOf(element, attribute) === undefined)) continue;
    if (classes.every((className) => hasClass(element, className))) answer = undefined;
  }
  return answer;
}
