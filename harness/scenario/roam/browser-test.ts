import type { PlaywrightTest } from '../../report/playwright/file';
import { locatorOf } from '../../report/playwright/inputs';
import { areAlike, requestName } from '../../report/playwright/replies';
import { NO_ERRORS, type PageTexts, playwrightTest, textAssertions } from '../../report/playwright/test';
import { stringLiteral } from '../../report/script';
import type { PairComparison } from './comparison';
import { steady } from './difference';
import type { PageLine } from './page-lines';
import type { PlayedPlan } from './plan-player';

/** A toast, a time or a generated id would be another in the browser. */
function textsOf({ result }: PlayedPlan, own: PageLine[]): PageTexts {
  const lasting = own.filter(({ kind, text, isLive }) => kind === 'text' && !isLive && steady(text) === text);
  const lines = lasting.map(({ text }) => text);
  // A number or a short word may well stand elsewhere on a real page.
  return {
    whole: result.trace.ending?.text ?? '',
    lines: lines.toSorted((a, b) => Number(b.length > 5) - Number(a.length > 5)),
  };
}

function sentOnce({ hasty, witness }: PairComparison): string[] {
  if (witness?.kind !== 'double submit') return [];
  const { requests } = hasty.result.trace;
  const name = requestName(witness.requests[0] as string);
  const count = requests.filter(({ id }) => areAlike(requestName(id), name)).length;
  return [`expect(network.count(${stringLiteral(name)})).toBe(${count - 1});`];
}

function sameAddress({ hasty, patient, hasTwin }: PairComparison): string[] {
  const address = (hasTwin ? patient.page[0] : hasty.aroundSecond?.[1][0])?.text;
  return address && address !== hasty.page[0]?.text ? [`await expect(page).toHaveURL(${stringLiteral(address)});`] : [];
}

function sameField({ difference: { lost, gained } }: PairComparison): string[] {
  const right = lost.find(({ kind, name }) => kind === 'field' && gained.some((other) => other.name === name));
  const wrong = gained.find(({ kind, name }) => kind === 'field' && name === right?.name);
  if (!right?.target || !wrong) return [];
  const field = locatorOf(right.target);
  if (right.code?.endsWith('.checked')) return [`await expect(${field}).toBeChecked({ checked: ${right.text} });`];
  // A fix may keep more of what the user typed than the patient user had.
  const matcher = wrong.text.includes(right.text) ? 'toBe' : 'toContain';
  return [`await expect.poll(() => ${field}.inputValue()).${matcher}(${stringLiteral(right.text)});`];
}

function sameSpinners({ difference, patient }: PairComparison): string[] {
  const selector = difference.gained.find(({ kind }) => kind === 'busy')?.code;
  const count = patient.page.filter(({ kind }) => kind === 'busy').length;
  return selector
    ? [`await expect(page.locator(${stringLiteral(selector)}).filter({ visible: true })).toHaveCount(${count});`]
    : [];
}

function sameTexts({ hasty, patient, difference }: PairComparison): string[] {
  return textAssertions(textsOf(patient, difference.lost), textsOf(hasty, difference.gained));
}

/** A finding as a test for Playwright. It asserts the first of some things that tells the two runs apart. */
export function browserTestOfPair(comparison: PairComparison): PlaywrightTest {
  const { plan, hasty, hasTwin, witness } = comparison;
  const repeats = plan.haste.second?.gesture === 'again';
  const second = hasty.script[hasty.inputs[plan.inputs.length]?.firstStep ?? -1];
  function assertions(): string[] {
    if (hasty.error) return hasty.result.trace.errors.length > 0 ? [NO_ERRORS] : [];
    for (const assertionsOn of [sentOnce, sameAddress, sameField, sameTexts, sameSpinners]) {
      const lines = assertionsOn(comparison);
      if (lines.length > 0) return lines;
    }
    return [];
  }
  const inWords = hasty.inputs.slice(-2).map(({ description }) => description);
  return playwrightTest({
    title: `${witness?.kind ?? 'haste'}: ${inWords.join(', then ') || 'load the page'}`,
    ...{ trace: hasty.result.trace, steps: hasty.script, keepsPauses: false, assertions },
    whenBlocked: (step) => (step !== second ? 'waits' : repeats ? 'repeats' : hasTwin ? 'waits' : 'skips'),
  });
}
