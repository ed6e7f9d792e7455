import { preview } from '../../trace/preview';
import type { Run } from '../run';

/** What a user can tell apart. Ids, and the attributes that refer to them, depend on the path to a page. */
const SHOWN =
  /^(class|src|href|alt|title|role|hidden|disabled|open|style|data-(testid|state|theme)|aria-(label|busy|checked|current|disabled|expanded|hidden|invalid|pressed|selected))$/;

function describe(element: Element): string {
  const { value, checked } = element as Partial<HTMLInputElement>;
  const attributes = [...element.attributes]
    .filter(({ name, value }) => SHOWN.test(name) && (value || (name !== 'class' && name !== 'style')))
    .map(({ name, value }) => `${name}=${name === 'style' ? value.split(/;\s*/).sort() : value}`);
  return [element.localName, value, checked, ...attributes.sort()].join();
}

/** It calls no method of theirs, since a test may count those calls. */
function describeStorage(): string {
  try {
    return JSON.stringify([localStorage, sessionStorage].map((storage) => Object.entries(storage).sort()));
  } catch {
    // A test may have made them throw, as they do where storage is denied.
    return '';
  }
}

/** The app at rest, as text to compare. Undefined if the suite's fake timers keep it from coming to rest. */
export function readPage({ mounted }: Pick<Run, 'mounted'>, fake?: { countTimers?(): number }): string | undefined {
  if (fake && fake.countTimers?.() !== 0) return undefined;
  const { body } = document;
  // A test of a hook has nothing on the page.
  const text = body.textContent || mounted.map(({ state }) => preview(state)).join();
  const elements = [document.documentElement, body, ...body.getElementsByTagName('*')];
  return [text, document.title, document.URL, describeStorage(), ...elements.map(describe)].join('\n');
}
