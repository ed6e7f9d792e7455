import type { Host } from '../../browser/host';
import { diagnosisOf } from '../../report/diagnosis/diagnosis';
import { describeReact } from '../../report/failure';
import { printable } from '../../report/printable';
import { formatRace, type Race } from '../../report/race';
import type { RoamFinding } from '../../report/roam/types';
import { saveRacePage } from '../explore/race-page';
import { browserTestOfPair } from './browser-test';
import type { PairComparison } from './comparison';
import type { RoamSettings } from './options';
import { describeLine, type PageLine } from './page-lines';
import { regressionScript } from './regression-script';
import { formatRoamToken } from './token';

const MAX_LISTED = 3;

const listed = (items: string[]): string =>
  items.slice(0, MAX_LISTED).join(', ') + (items.length > MAX_LISTED ? ` and ${items.length - MAX_LISTED} more` : '');

const textsOf = (lines: PageLine[]): string[] => lines.flatMap(({ kind, text }) => (kind === 'text' ? text : []));

function headlineOf({ plan, hasty, verdict, witness }: PairComparison): string {
  const { inputs, haste } = plan;
  const [first, second] = [hasty.inputs[inputs.length - 1], hasty.inputs[inputs.length]];
  const guilty = hasty.slowIds.find((id) => witness?.requests.includes(id)) ?? hasty.slowIds[0];
  const opening = `${verdict === 'race' ? 'Race' : 'Suspect'} found on ${describeReact(hasty.result.trace)}`;
  const start = first?.description ?? 'load the page';
  if (!second) return `${opening}: ${start}, and ${guilty} is answered after a later request.`;
  const inputsInWords = `${start}, then ${haste.second?.gesture === 'again' ? 'again' : second.description}`;
  if (!guilty) return `${opening}: ${inputsInWords} before a timer has fired.`;
  const order = haste.isReordered ? 'and its reply comes last' : 'which takes haste alone and no reordering';
  return `${opening}: ${inputsInWords} before ${guilty} is answered, ${order}.`;
}

/** What the hasty user gets that the patient user does not. */
function messageOf({ hasty, difference, hasTwin, isVisible }: PairComparison): string {
  const { lost, gained, isReordered, extraWrites, missingWrites } = difference;
  if (hasty.error) return [hasty.error.message, ...hasty.result.hints].join('\n\n');
  if (!isVisible)
    return 'The page ends the same, since the two replies held the same data. With other data it would not.';
  const other = hasTwin ? 'a user who waits' : 'a user who makes no second input';
  const lines = [
    gained.length > 0 && `Only the hasty user sees ${listed(gained.map(describeLine))}.`,
    lost.length > 0 && `Only ${other} sees ${listed(lost.map(describeLine))}.`,
    isReordered && `The page shows the same in another order than for ${other}.`,
    extraWrites.length > 0 && `Only the hasty user sends ${listed(extraWrites.map(({ id }) => id))}.`,
    missingWrites.length > 0 && `Only ${other} sends ${listed(missingWrites.map(({ id }) => id))}.`,
  ].filter(Boolean);
  return (
    lines.join('\n') || `The user went to ${hasty.aroundSecond?.[1][0]?.text}, and ends at ${hasty.page[0]?.text}.`
  );
}

/** The moves to mark: the second input, and the slow reply that it came before. */
function pairsOf({ plan, hasty }: PairComparison): Race['pairs'] {
  const second = hasty.inputs[plan.inputs.length];
  const { moves } = hasty.result.trace;
  return hasty.slowIds.slice(0, 1).map((id) => {
    const reply = { label: id, move: moves.findLastIndex(({ label }) => label === `${id} answered`) };
    return second ? { first: { label: second.description, move: second.move }, second: reply } : { first: reply };
  });
}

/** Puts a comparison into words, and writes its page if that is wanted. Its runs must have written their scripts. */
export function findingOf(
  comparison: PairComparison,
  settings: RoamSettings,
  host: Host,
): Omit<RoamFinding, 'cause' | 'rank'> {
  const { plan, hasty, patient, witness, difference } = comparison;
  const { result } = hasty;
  const headline = printable(headlineOf(comparison));
  const diagnosis = diagnosisOf(witness);
  const token = formatRoamToken({ plan, seed: settings.seed, version: settings.version });
  const script = regressionScript(comparison);
  const steps = hasty.inputs.map(({ description }) => description);
  const { trace, remarks } = result.readable?.() ?? result;
  const message = `${steps.length > 2 ? `Steps: ${steps.join(', ')}.\n` : ''}${messageOf(comparison)}`;
  const playwright = browserTestOfPair(comparison);
  const race: Race = {
    playwright,
    ...{ title: headline, pairs: pairsOf(comparison), message, trace, remarks, diagnosis, witness, token, script },
    ...{ passing: patient.result.readable },
  };
  const page = settings.savePages ? saveRacePage(host, race, token) : undefined;
  return {
    ...{ verdict: comparison.verdict as RoamFinding['verdict'], headline, diagnosis, token, script, playwright },
    report: formatRace(race, page?.line),
    ...{ steps, actions: hasty.script, patientOnly: textsOf(difference.lost), hastyOnly: textsOf(difference.gained) },
    ...(page?.path && { page: page.path }),
  };
}
