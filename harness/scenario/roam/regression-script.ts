import { formatScript, formatTarget, type ScriptStep, type StepTarget, stringLiteral } from '../../report/script';
import type { PairComparison } from './comparison';
import { steady } from './difference';
import type { PageLine } from './page-lines';

const TEXT = 'document.body.textContent';
const EXCERPT_LENGTH = 30;

const line = (code: string): ScriptStep => ({ kind: 'code', code });

/** The controls whose value or state an assertion may read: the first field that differs, and the first other control. */
export function namesToAssertOn({ lost, gained }: PairComparison['difference']): string[] {
  const fields = lost.filter(({ kind, name }) => kind === 'field' && gained.some((other) => other.name === name));
  const states = [...lost, ...gained].filter(({ kind, name }) => kind === 'state' && name);
  return [fields[0], states[0]].flatMap((it) => it?.name ?? []);
}

function textAssertions({ difference: { lost, gained }, hasty, patient }: PairComparison): string[] {
  const [wrong = '', right = ''] = [hasty, patient].map(({ result }) => result.trace.ending?.text);
  const onlyIn = (lines: PageLine[], own: string, other: string): string | undefined =>
    lines.find(
      ({ kind, text }) => kind === 'text' && steady(text) === text && own.includes(text) && !other.includes(text),
    )?.text;
  const [wanted, unwanted] = [onlyIn(lost, right, wrong), onlyIn(gained, wrong, right)];
  if (wanted) return [`expect(${TEXT}).toContain(${stringLiteral(wanted)});`];
  if (unwanted) return [`expect(${TEXT}).not.toContain(${stringLiteral(unwanted)});`];
  if (steady(wrong) === steady(right)) return [];
  // The same words stand on both pages, in another order or another number of times.
  const at = [...right].findIndex((_, index) => right[index] !== wrong[index]);
  const excerpt = (text: string): string =>
    text.slice(
      Math.max(0, (at < 0 ? right.length : at) - EXCERPT_LENGTH),
      (at < 0 ? right.length : at) + EXCERPT_LENGTH,
    );
  return [
    wrong.includes(excerpt(right))
      ? `expect(${TEXT}).not.toContain(${stringLiteral(excerpt(wrong))});`
      : `expect(${TEXT}).toContain(${stringLiteral(excerpt(right))});`,
  ];
}

function fieldAssertion({ lost, gained }: PairComparison['difference']): string[] {
  const right = lost.find(({ kind, name }) => kind === 'field' && gained.some((other) => other.name === name));
  const wrong = gained.find(({ kind, name }) => kind === 'field' && name === right?.name);
  if (!right?.code || !wrong) return [];
  if (right.code.endsWith('.checked')) return [`expect(${right.code}).toBe(${right.text});`];
  // A fix may keep more of what the user typed than the patient user had.
  return [
    `expect(${right.code}).${wrong.text.includes(right.text) ? 'toBe' : 'toContain'}(${stringLiteral(right.text)});`,
  ];
}

function writeAssertion({ difference, hasty, patient, witness }: PairComparison): string[] {
  const [call] = [...difference.extraWrites, ...difference.missingWrites];
  if (!call) return [];
  const name = call.id.replace(/\d+$/, '');
  const own = patient.calls.filter(({ id }) => id.startsWith(name));
  const first = Number([...own, ...hasty.calls].find(({ id }) => id.startsWith(name))?.id.slice(name.length));
  const sent = `sim.calls.filter(({ id }) => id.startsWith(${stringLiteral(name)}))`;
  if (witness?.kind === 'double submit') return [`expect(${sent}).toHaveLength(${first});`];
  const counts = own.length !== hasty.calls.filter(({ id }) => id.startsWith(name)).length;
  const bodies = `JSON.stringify(${sent}.slice(${first - 1}).map(({ args }) => args))`;
  return [
    counts
      ? `expect(${sent}).toHaveLength(${first - 1 + own.length});`
      : `expect(${bodies}).toBe(${stringLiteral(JSON.stringify(own.map(({ args }) => args)))});`,
  ];
}

/** One assertion that the hasty run fails and the patient user's passes: the first of these that tells them apart. */
function assertionsOf(comparison: PairComparison): string[] {
  const { hasty, patient, hasTwin, difference, witness } = comparison;
  if (hasty.error) return ['expect(sim.errors).toEqual([]);'];
  const [address, reached] = [hasTwin ? patient.page[0] : hasty.aroundSecond?.[1][0], hasty.page[0]];
  const spinner = difference.gained.find(({ kind }) => kind === 'busy');
  const spinners = patient.page.filter(({ kind }) => kind === 'busy').length;
  const state = [...difference.lost, ...difference.gained].find(({ kind, code }) => kind === 'state' && code);
  const states = patient.page.filter(({ code }) => code === state?.code).length;
  const candidates = [
    witness?.kind === 'double submit' ? writeAssertion(comparison) : [],
    address && address.text !== reached?.text ? [`expect(${address.code}).toBe(${stringLiteral(address.text)});`] : [],
    fieldAssertion(difference),
    textAssertions(comparison),
    spinner
      ? [`expect(document.querySelectorAll(${stringLiteral(spinner.code as string)})).toHaveLength(${spinners});`]
      : [],
    state?.code ? [`expect(${state.code}).${states > 0 ? '' : 'not.'}toBeTruthy();`] : [],
    writeAssertion(comparison),
  ];
  return (
    candidates.find((lines) => lines.length > 0) ?? [
      '// The two replies were equal. Give them different data, and assert here that the newer one is shown.',
    ]
  );
}

const queryOrNull = (target: StepTarget): string => formatTarget(target).replace(/^screen\.get/, 'screen.query');

/**
 * The usual fix disables or removes the control of the second input while the first is on its way. The script must
 * pass then too: it waits for the control if the patient user can use it, and otherwise does without.
 */
function withFixInMind(steps: ScriptStep[], { hasty, plan, hasTwin, witness }: PairComparison): ScriptStep[] {
  const at = hasty.inputs[plan.inputs.length]?.firstStep ?? -1;
  const second = steps[at];
  if (!second?.target) return steps;
  const target = { args: 'control' };
  const waits = hasTwin && witness?.kind !== 'double submit';
  const guarded = (test: string): ScriptStep => line(`if (${test}) ${formatScript([{ ...second, target }])}`);
  if (plan.haste.second?.gesture !== 'again') {
    const found = line(`const control = ${queryOrNull(second.target)};`);
    return steps.toSpliced(at, 1, ...(waits ? [{ ...second, early: true }] : [found, guarded('control')]));
  }
  // The control may read "Saving…" by now, so it is found once, before the first input.
  const firstAt = hasty.inputs.at(-2)?.firstStep ?? 0;
  const first = steps[firstAt] as ScriptStep;
  return steps
    .with(at, waits ? { ...second, target, early: true } : guarded('control.isConnected'))
    .toSpliced(firstAt, 1, line(`const control = ${formatTarget(first.target as StepTarget)};`), { ...first, target });
}

/** What follows the scenario in a spec that fails on this finding, and passes once it is fixed. */
export function regressionScript(comparison: PairComparison): string {
  const lines = formatScript([
    line('sim.wholeApp();'),
    ...withFixInMind(comparison.hasty.script, comparison),
    ...assertionsOf(comparison).map(line),
  ]).split('\n');
  return lines.filter((code, at) => code !== 'await sim.settle();' || code !== lines[at - 1]).join('\n');
}
