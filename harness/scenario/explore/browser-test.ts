import type { Witness } from '../../report/diagnosis/types';
import type { PlaywrightTest } from '../../report/playwright/file';
import { areAlike, requestName } from '../../report/playwright/replies';
import { NO_ERRORS, type PageTexts, playwrightTest, textAssertions } from '../../report/playwright/test';
import { stringLiteral } from '../../report/script';
import { pagesOf } from '../../trace/pages';
import type { Trace } from '../../trace/types';
import type { RunResult } from '../session';

const FIELDS = 'input, textarea, select';

/** The page at the end of a run, parsed where no script runs and nothing loads. */
function lastPage(trace: Trace): DocumentFragment {
  const template = document.createElement('template');
  template.innerHTML = pagesOf(trace).at(-1) ?? '';
  return template.content;
}

function textsOf(trace: Trace): PageTexts {
  const leaves = [...lastPage(trace).querySelectorAll('*')].filter((element) => element.childElementCount === 0);
  return {
    whole: trace.ending?.text ?? '',
    lines: leaves.map(({ textContent }) => textContent?.trim() ?? '').filter(Boolean),
  };
}

function fieldValues({ trace, readable }: RunResult): (string | boolean)[] {
  const changed = new Map((readable?.().trace ?? trace).fields?.at(-1)?.values);
  return [...lastPage(trace).querySelectorAll<HTMLInputElement>(FIELDS)].map(
    ({ type, checked, value }, index) => changed.get(index) ?? (/^(checkbox|radio)$/.test(type) ? checked : value),
  );
}

function fieldAssertions(right: RunResult, wrong: RunResult): string[] {
  const [wanted, found] = [right, wrong].map(fieldValues) as [(string | boolean)[], (string | boolean)[]];
  const index = wanted.length === found.length ? wanted.findIndex((value, at) => value !== found[at]) : -1;
  const value = wanted[index];
  if (value === undefined) return [];
  const matcher =
    typeof value === 'string' ? `toHaveValue(${stringLiteral(value)})` : `toBeChecked({ checked: ${value} })`;
  return [`await expect(page.locator('${FIELDS}').nth(${index})).${matcher};`];
}

function countAssertions(right: RunResult, id: string): string[] {
  const name = requestName(id);
  const count = right.trace.requests.filter((request) => areAlike(requestName(request.id), name)).length;
  return [`expect(network.count(${stringLiteral(name)})).toBe(${count});`];
}

/** The failing run of a search as a test for Playwright, which asserts the page of the run that passed. */
export function browserTestOf(
  title: string,
  wrong: RunResult,
  right: RunResult | undefined,
  witness?: Witness,
): PlaywrightTest {
  const { steps = [], yields = {}, detours = [] } = wrong.stepLog ?? {};
  if (Object.keys(yields).length > 0) return { obstacle: 'It needs a render that is paused at a certain point.' };
  if (detours.length > 0)
    return { obstacle: `It needs the browser to leave its usual course (${detours.join(', ')}).` };
  const isDouble = witness?.kind === 'double submit';
  const userMoves = ({ trace }: RunResult): number => trace.moves.filter(({ actor }) => actor === 'user').length;
  function assertions(): string[] {
    if (wrong.trace.errors.length > 0) return [NO_ERRORS];
    if (!right || right.failure) return [];
    if (isDouble && right.trace.requests.length < wrong.trace.requests.length)
      return countAssertions(right, witness.requests[0] as string);
    // A run that failed before its last input cannot be held to the page at the other run's end.
    if (userMoves(wrong) < userMoves(right)) return [];
    const texts = textAssertions(textsOf(right.trace), textsOf(wrong.trace));
    return texts.length > 0 ? texts : fieldAssertions(right, wrong);
  }
  const whenBlocked = (): 'skips' | 'waits' => (isDouble ? 'skips' : 'waits');
  return playwrightTest({ title, trace: wrong.trace, steps, keepsPauses: true, whenBlocked, assertions });
}
