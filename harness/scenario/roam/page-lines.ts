import { controlName, isFormField, squash } from '../../browser/controls/names';
import { hiddenTest, walkElements } from '../../browser/controls/reachable';
import { formatTarget, type StepTarget, stringLiteral } from '../../report/script';
import { clip } from '../../trace/excerpts';
import { targetOf } from '../code';
import { SPINNERS, spinnersOnPage } from '../writes/page-values';

const STATES = /^(disabled|src|aria-(selected|current|expanded|pressed|checked|sort|invalid|disabled))$/;
const MAX_QUOTE_LENGTH = 60;
const LIVE = '[role=alert], [role=status], [role=log], [aria-live]';

/**
 * One thing that the user sees. Pages are compared by these, and not by their markup, because the classes and styles of
 * a whole app differ with the focus, the pointer and every animation. They also give a report its words.
 */
export interface PageLine {
  kind: 'address' | 'text' | 'field' | 'state' | 'busy';
  /** The name of the field or control, if the line is about one. */
  name?: string;
  text: string;
  /** It stands in a live region, as a toast does. */
  isLive?: boolean;
  /** For a script: an expression that reads the address or a field, or tests a state; or the selector of spinners. */
  code?: string;
  /** For a script: the element of a field or a state. */
  target?: StepTarget;
}

export const currentAddress = (): string => location.href.slice(location.origin.length);

function ownText(element: Element): string {
  let text = '';
  for (let child = element.firstChild; child; child = child.nextSibling) {
    if (child.nodeType === Node.TEXT_NODE) text += child.nodeValue;
  }
  return squash(text);
}

/** What the element shows apart from its text. `reading` follows the element in the code that reads the fact. */
function factsOf(element: Element): { kind: PageLine['kind']; text: string; reading: string }[] {
  const facts: ReturnType<typeof factsOf> = [];
  const state = (text: string, selector: string): number =>
    facts.push({ kind: 'state', text, reading: `.matches(${stringLiteral(selector)})` });
  if (isFormField(element)) {
    const { type, checked, value } = element as HTMLInputElement;
    if (/^(checkbox|radio)$/.test(type)) facts.push({ kind: 'field', text: String(checked), reading: '.checked' });
    else if (type !== 'hidden') facts.push({ kind: 'field', text: value, reading: '.value' });
  }
  for (const name of element.getAttributeNames()) {
    if (name !== 'class' && !STATES.test(name)) continue;
    const value = element.getAttribute(name) as string;
    if (name === 'class' && /(^|\s)(active|selected)(\s|$)/.test(value)) state('active', '.active, .selected');
    else if (name !== 'class' && value !== 'false')
      state(value ? `${name}=${value}` : name, `[${name}=${JSON.stringify(value)}]`);
  }
  return facts;
}

/** What the user sees now, in document order. Finding `code` is slow, so only the lines of the controls in `names` get it. */
export function readLines(names: readonly string[] = []): PageLine[] {
  const lines: PageLine[] = [
    { kind: 'address', text: currentAddress(), code: 'location.pathname + location.search + location.hash' },
  ];
  const isHidden = hiddenTest(document);
  const [live, busy] = [new Set(document.querySelectorAll(LIVE)), new Set(spinnersOnPage())];
  walkElements(document.body, (element) => {
    if (isHidden(element)) return false;
    if (live.has(element.parentElement as Element)) live.add(element);
    const isLive = live.has(element);
    if (busy.has(element)) lines.push({ kind: 'busy', text: 'a spinner', code: SPINNERS });
    for (const { kind, text, reading } of factsOf(element)) {
      const name = controlName(element);
      const target = names.includes(name) ? targetOf(element) : undefined;
      const code = target && formatTarget(target) + reading;
      lines.push({ kind, name, text, isLive, code, target });
    }
    if (isFormField(element)) return false;
    const text = ownText(element);
    if (text) lines.push({ kind: 'text', text, isLive });
    return true;
  });
  return lines;
}

/** A line in the words of a report. */
export function describeLine({ kind, name, text }: PageLine): string {
  const quoted = (words = ''): string => `"${clip(words, MAX_QUOTE_LENGTH)}"`;
  if (kind === 'field') return `${quoted(text)} in the field ${quoted(name)}`;
  if (kind === 'state') return `${quoted(name)} with ${clip(text, MAX_QUOTE_LENGTH)}`;
  return kind === 'text' ? quoted(text) : kind === 'address' ? `the address ${text}` : text;
}
