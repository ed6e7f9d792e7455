// The inputs of a script as Playwright's calls. Their arguments are code already, in which the app's text is quoted.
import { type ScriptStep, type StepTarget, stringLiteral } from '../script';

/** A step of a run that a browser cannot be made to take. The message completes "it needs …". */
export class Obstacle extends Error {}

const QUERIES: Record<string, string> = {
  Role: 'getByRole',
  LabelText: 'getByLabel',
  PlaceholderText: 'getByPlaceholder',
  Text: 'getByText',
  AltText: 'getByAltText',
  Title: 'getByTitle',
  TestId: 'getByTestId',
  TagName: 'locator',
};

const ON_THE_PAGE: Record<string, string> = {
  back: 'page.goBack()',
  forward: 'page.goForward()',
  offline: 'page.context().setOffline(true)',
  online: 'page.context().setOffline(false)',
};
const ON_AN_ELEMENT: Record<string, string> = { click: 'click', dblClick: 'dblclick', hover: 'hover' };

/** A key with a name, such as `{Enter}` or `{Control+a}`; or a run of text, in which `{{` and `[[` are single brackets. */
const KEYS = /\{((?:\w+\+)*(?:\w+|[^{}]))\}|((?:\{\{|\[\[|[^{[])+)|(.)/gs;

export const isInput = ({ kind }: ScriptStep): boolean =>
  kind in ON_THE_PAGE || kind in ON_AN_ELEMENT || ['type', 'keyboard', 'select'].includes(kind);

export function locatorOf({ by = '', args, index }: StepTarget): string {
  if (!QUERIES[by]) throw new Obstacle(`an element that only its value or the scenario can find (${args})`);
  return `page.${QUERIES[by]}(${args})${index === undefined ? '' : `.nth(${index})`}`;
}

/** Without a `field`, the keys go to the element that has the focus. */
function keyCalls(keys: string, field: string | undefined): string[] {
  return [...keys.matchAll(KEYS)].map(([, name, text], at) => {
    const target = at === 0 ? field : undefined;
    if (name) {
      const key = stringLiteral(name.replace(/\b[a-z](?=\w)/g, (first) => first.toUpperCase()));
      return `${target ?? 'page.keyboard'}.press(${key})`;
    }
    if (!text) throw new Obstacle(`a key that is held down, or known by its code (${keys})`);
    const typed = stringLiteral(text.replace(/([{[])\1/g, '$1'));
    return target ? `typeInto(${target}, ${typed})` : `page.keyboard.type(${typed})`;
  });
}

/** The calls that make an input on `locator`, each to be awaited. */
export function inputCalls(
  { kind, target, text = '', args = [] }: ScriptStep,
  locator = target && locatorOf(target),
): string[] {
  if (kind === 'type' || kind === 'keyboard') return keyCalls(text, locator);
  if (kind === 'select') return [`${locator}.selectOption(${args[0]})`];
  return [ON_THE_PAGE[kind] ?? `${locator}.${ON_AN_ELEMENT[kind]}()`];
}

/** A user who repeats an input does not look at the control, which by now may have another name or be disabled. */
export function repeatedCalls(step: ScriptStep): string[] {
  if (step.kind === 'click') return ['page.mouse.down()', 'page.mouse.up()'];
  return step.kind === 'type' ? keyCalls(step.text ?? '', undefined) : inputCalls(step);
}
