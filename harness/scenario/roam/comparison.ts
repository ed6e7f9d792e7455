import { findWitness } from '../../report/diagnosis/diagnosis';
import type { Evidence, Witness } from '../../report/diagnosis/types';
import { isMisuse } from '../explore/reason';
import { changesTheServer } from './calls';
import { SIGNS_IN_OR_OUT } from './control-words';
import { anythingDiffers, differenceOf, type EndDifference, isSamePage, lastingLines, pageDiffers } from './difference';
import type { HastyPlan, Input, UserPlan } from './plan';
import type { PlanPlayer, PlayedPlan, PlayOptions } from './plan-player';

const MAX_KEPT_RUNS = 8;

/** A hasty run beside the patient user's. */
export interface PairComparison {
  plan: HastyPlan;
  hasty: PlayedPlan;
  /** The run in which the user waits before the second input; or if that user cannot make it, the run without it. */
  patient: PlayedPlan;
  hasTwin: boolean;
  difference: EndDifference;
  witness: Witness | undefined;
  verdict: 'race' | 'suspect' | undefined;
  /** Whether the two runs can be told apart by what a user or the server gets. A stale reply is a race even if not. */
  isVisible: boolean;
}

type Runs = Pick<PairComparison, 'plan' | 'hasty' | 'patient' | 'hasTwin'>;

/** State has outlived a run, so two runs differ before the order has had any part in it. */
export class StartsDiffer extends Error {
  constructor(readonly pages: [PlayedPlan['page'], PlayedPlan['page']]) {
    super('Two runs showed different pages after the same inputs.');
  }
}

const isWhole = ({ isLoaded, isCutShort, hasLeft }: PlayedPlan): boolean => isLoaded && !isCutShort && !hasLeft;

const endsAs = (hasty: PlayedPlan, other: PlayedPlan): boolean =>
  other.page.length > 0 && !other.hasLeft && !anythingDiffers(differenceOf(hasty, other));

/** A "Like" that has become "Unlike", or a switch that has moved, does something else for the user who waited. */
function meansTheSame(hasty: PlayedPlan, patient: PlayedPlan, { inputs, haste }: HastyPlan): boolean {
  const [own, other] = [hasty.inputs[inputs.length], patient.inputs[inputs.length]];
  if (!own || !other) return own === other;
  const wasRenamedWhileBusy = haste.second?.gesture === 'again' && other.name === hasty.inputs.at(-2)?.name;
  return (own.name === other.name || wasRenamedWhileBusy) && own.state === other.state;
}

/** The second input took the user to an address, and a slow reply then took the user elsewhere. */
function wasPulledAway({ aroundSecond, page }: PlayedPlan): boolean {
  const [before, after] = aroundSecond?.map((lines) => lines[0]?.text) ?? [];
  return before !== after && after !== page[0]?.text;
}

/**
 * Whether the slow replies did the user harm. Many rightly change the page after the user has left, as a sign-in does. With
 * a twin, they did if they took the page further from the twin's. Without one, they did if they undid the second input.
 */
function repliesDidHarm({ hasty, patient, hasTwin }: Runs): boolean {
  const [before, meanwhile, last, right] = [...(hasty.aroundSecond ?? [[], []]), hasty.page, patient.page].map(
    lastingLines,
  ) as [Set<string>, Set<string>, Set<string>, Set<string>];
  const added = [...last].filter((line) => !meanwhile.has(line));
  if (!hasTwin) return wasPulledAway(hasty) || added.some((line) => before.has(line));
  return added.some((line) => !right.has(line)) || [...meanwhile].some((line) => right.has(line) && !last.has(line));
}

/** Whether a witness of this kind can account for how the runs differ. */
function accountsFor({ kind, isCertain }: Witness, runs: Runs, difference: EndDifference): boolean {
  if (isCertain || runs.hasty.error) return true;
  if (kind === 'double submit') return difference.extraWrites.length > 0 || (runs.hasTwin && pageDiffers(difference));
  if (kind === 'stuck' || kind === 'crash') return true;
  // Signing in or out rightly takes the user elsewhere, wherever the user has gone meanwhile.
  if (SIGNS_IN_OR_OUT.test(runs.hasty.inputs[runs.plan.inputs.length - 1]?.name ?? '')) return false;
  return (runs.hasTwin && kind !== 'after leaving') || repliesDidHarm(runs);
}

/**
 * A recording has given the reply of another request, so a spinner that stays or an error may come from data that does
 * not fit. Only a write that was seen to do harm then makes a race.
 */
function restsOnStandIn({ hasty, patient }: Runs, witness: Witness | undefined): boolean {
  const hasStandIn = [hasty, patient].some(({ harUses }) => harUses?.some(({ inexact }) => inexact > 0));
  return hasStandIn && (!witness || witness.kind === 'stuck' || witness.kind === 'crash');
}

function judge(runs: Runs, difference: EndDifference): PairComparison {
  const { hasty, patient, hasTwin } = runs;
  const pageCounts = pageDiffers(difference) || (!hasTwin && wasPulledAway(hasty));
  const outcome = hasty.error ? 'fails' : pageCounts ? 'differs' : 'same';
  const evidence = hasty.result.evidence as Evidence;
  const witnesses = evidence.witnesses.filter((witness) => accountsFor(witness, runs, difference));
  // Without a twin, the patient user's last values say nothing of what the second input should have left.
  const marks = hasTwin || !pageCounts ? patient.result.evidence : undefined;
  const witness = findWitness({ ...evidence, witnesses }, { patient: marks, outcome });
  const isVisible = outcome !== 'same' || anythingDiffers(difference);
  const isRace = witness !== undefined || hasty.error !== undefined;
  const isFinding = isRace || (isVisible && hasTwin);
  const verdict = isRace && !restsOnStandIn(runs, witness) ? 'race' : isFinding ? 'suspect' : undefined;
  return { ...runs, difference, witness, verdict, isVisible };
}

/** Compares hasty runs with what patient users get. */
export class Comparer {
  /** The latest patient runs, by their plan. Shrinking and confirming a finding ask for the same ones again. */
  private readonly patientRuns = new Map<string, PlayedPlan>();

  constructor(private readonly player: PlanPlayer) {}

  private async patientRun(plan: UserPlan, options: PlayOptions = { followsWrites: true }): Promise<PlayedPlan> {
    const key = JSON.stringify([plan, options]);
    const played = this.patientRuns.get(key) ?? (await this.player.play(plan, options));
    this.patientRuns.delete(key);
    this.patientRuns.set(key, played);
    if (this.patientRuns.size > MAX_KEPT_RUNS) this.patientRuns.delete(this.patientRuns.keys().next().value as string);
    return played;
  }

  /** Plays the hasty run and its patient twin. Undefined if the plan cannot be followed, or fails for the patient user too. */
  async compare(plan: HastyPlan, scriptNames?: readonly string[]): Promise<PairComparison | undefined> {
    const { inputs, haste } = plan;
    const options = { followsWrites: true, scriptNames };
    const play = (it: UserPlan): Promise<PlayedPlan> => this.patientRun(it, scriptNames?.length ? options : undefined);
    const hasty = await this.player.play(plan, options);
    if (!isWhole(hasty) || hasty.inputs.length < inputs.length || isMisuse(hasty.result)) return undefined;
    const twin = await play({ inputs, patientSecond: haste.second });
    if (!isSamePage(hasty.before, twin.before)) throw new StartsDiffer([hasty.before ?? [], twin.before ?? []]);
    if (twin.error || twin.hasLeft) return undefined;
    const hasTwin = !twin.isCutShort && meansTheSame(hasty, twin, plan);
    // A twin that could not make the second input has gone on to the end without it.
    const patient = hasTwin || twin.inputs.length === inputs.length ? twin : await play({ inputs });
    return judge({ plan, hasty, patient, hasTwin }, differenceOf(hasty, patient));
  }

  /** Takes back a verdict for which further runs find a harmless reason. */
  async scrutinise(comparison: PairComparison): Promise<PairComparison | undefined> {
    const { plan, hasty, hasTwin, witness } = comparison;
    const { inputs, haste } = plan;
    const secondAlone = haste.second && haste.second.gesture !== 'again' && inputs.length > 0;
    const withoutFirst = async (): Promise<PlayedPlan | undefined> =>
      secondAlone ? this.patientRun({ inputs: inputs.with(-1, haste.second as Input) }, {}) : undefined;
    if (hasty.error) return (await withoutFirst())?.error?.reason === hasty.error.reason ? undefined : comparison;
    if (witness?.isCertain) return comparison;
    const shifted = await this.patientRun(
      { inputs, patientSecond: hasTwin ? haste.second : undefined, isShifted: true },
      {},
    );
    const steady = judge(
      comparison,
      differenceOf(hasty, comparison.patient, isWhole(shifted) && !shifted.error ? shifted : undefined),
    );
    if (!steady.verdict || (await this.wasIgnored(steady))) return undefined;
    // The second input may take the place of a first that only reads, as when a user leaves a page that is loading.
    const onlyReads = !hasty.calls.slice(0, hasty.callsBeforeSecond).some(changesTheServer);
    const other = onlyReads || !hasTwin ? await withoutFirst() : undefined;
    return other && endsAs(hasty, other) ? undefined : steady;
  }

  /** A guard swallowed the second input: it did nothing or only read the same again, and the run ended as it does without it. */
  private async wasIgnored({ plan, hasty, patient, hasTwin }: PairComparison): Promise<boolean> {
    const [before, after] = hasty.aroundSecond ?? [];
    const asksTheSame = plan.haste.second?.gesture === 'again' && !hasty.calls.some(changesTheServer);
    if (!plan.haste.second || !(asksTheSame || isSamePage(before, after))) return false;
    return endsAs(hasty, hasTwin ? await this.patientRun({ inputs: plan.inputs }) : patient);
  }
}
