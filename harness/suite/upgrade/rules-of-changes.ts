// Turns the tables in changes/ into rules: one rule for each sign of each change.
import type { FeatureUse } from '../../react/features';
import { messageLines } from '../../report/failure-text';
import type { Change, FeatureEvidence } from './changes/change';
import { CHANGES_IN_17 } from './changes/react-17';
import { CHANGES_IN_18 } from './changes/react-18';
import { CHANGES_IN_19 } from './changes/react-19';
import type { ComparedRun } from './compare';
import { componentIn } from './difference';
import type { Traces } from './evidence';
import {
  type CauseEvidence,
  type ChangedTest,
  failureIn,
  gainsConcurrentRoot,
  on,
  onlyWarning,
  positionOf,
  quote,
  type Rule,
  reaches,
} from './evidence';
import { failingCode } from './failing-code';
import { cluesOf } from './recording';
import { differingMarkup, onlyDifference } from './rules-of-markup';

const CHANGES = [...CHANGES_IN_17, ...CHANGES_IN_18, ...CHANGES_IN_19];

const COUNT_FAILURE =
  /number of calls|to (not )?(be|have been) (\w+ )?called|toHaveLength|^Expected[\w ]*: (not |\d|\[|true|false)|Array \[|expected (\+?\d|\[|true|false)|not to be/im;

type Find<Sign> = (sign: Sign, facts: ChangedTest) => CauseEvidence | undefined;

/** Several changes of React 18 came with `createRoot`, and so also lie between `18-legacy` and `18`. */
const applies = ({ majors }: Change, facts: ChangedTest): boolean =>
  majors.some((major) => reaches(facts, major) || (major === 18 && gainsConcurrentRoot(facts)));

function rulesFor<Sign>(signOf: (change: Change) => Sign | false | undefined, find: Find<Sign>): Rule[] {
  return CHANGES.flatMap((change): Rule[] => {
    const { cause, fix } = change;
    const sign = signOf(change);
    if (!sign) return [];
    return [{ cause, fix, isNewer: true, find: (facts) => (applies(change, facts) ? find(sign, facts) : undefined) }];
  });
}

/** Computes something once for a test, however many rules ask for it. */
function oncePerTest<T>(compute: (facts: ChangedTest) => T): (facts: ChangedTest) => T {
  const known = new WeakMap<ChangedTest, T>();
  return (facts) => {
    if (!known.has(facts)) known.set(facts, compute(facts));
    return known.get(facts) as T;
  };
}

const messageOf = oncePerTest((facts) => messageLines(failureIn(facts) ?? '').join('\n'));
const codeOf = oncePerTest((facts) => failingCode(failureIn(facts) ?? ''));
const markupOf = oncePerTest(differingMarkup);

/** Whether the page stays the same between an entry or a clue and the first difference, apart from one commit. */
function isNear(run: ComparedRun, entry: { order: number }, differsAt: number): boolean {
  const position = positionOf(run, entry);
  const between = run.events.slice(Math.min(position + 1, differsAt), Math.max(position, differsAt));
  return between.every(({ kind }) => kind !== 'pages');
}

const inFailure: Find<RegExp> = (pattern, facts) => {
  const message = messageOf(facts);
  return pattern.test(message) ? { evidence: `The failure says: ${quote(message, pattern)}` } : undefined;
};

const inMarkup: Find<RegExp> = (pattern, facts) => {
  const known = CHANGES.flatMap((change) => (change.markup && applies(change, facts) ? change.markup : []));
  const own = markupOf(facts)
    .map((pair) => onlyDifference(pair, pattern, known))
    .find(Boolean);
  return own ? { evidence: `The markup differs in ${quote(own)}` } : undefined;
};

const inMessage: Find<RegExp> = (pattern, { traces }) => {
  if (!traces) return undefined;
  const { older, newer, differsAt } = traces;
  const said = ({ trace }: ComparedRun) =>
    [...trace.errors, ...trace.warnings].filter(({ text }) => pattern.test(text));
  for (const [run, other] of [
    [newer, older],
    [older, newer],
  ] as const) {
    const shared = new Set(said(other).map(({ text }) => text));
    const own = said(run).find(
      (message) => !shared.has(message.text) && (differsAt === undefined || isNear(run, message, differsAt)),
    );
    if (own)
      return {
        evidence: `${on(run)} says: ${quote(own.text, pattern)}`,
        component: componentIn(own.text, [run.trace]),
      };
  }
  return undefined;
};

type FeatureClue = FeatureUse & { order: number };

/** What the first difference is, as seen from a use of a feature that is near it. */
function shapeOfDifference(run: ComparedRun, clue: FeatureClue, { older, newer, differsAt = -1 }: Traces): string {
  const event = newer.events[differsAt] ?? older.events[differsAt];
  if (event?.kind !== 'pages') return event?.kind.replace(/s$/, '') ?? '';
  const position = positionOf(run, clue);
  if (position === differsAt) return 'page';
  const isUpdate = run.trace.renders.some(
    ({ component, causes, move, order }) =>
      component === clue.component &&
      causes.includes('state') &&
      move === run.events[position]?.move &&
      order >= clue.order,
  );
  return isUpdate ? 'update' : '';
}

const inUse: Find<FeatureEvidence> = ({ feature, says, showsIn, isCommon }, facts) => {
  const { traces } = facts;
  if (!traces) return undefined;
  const { older, newer, differsAt, otherRenderCounts } = traces;
  const usesIn = (run: ComparedRun): FeatureClue[] =>
    cluesOf(run, 'feature').filter((each) => each.feature === feature);
  const explains = (run: ComparedRun, clue: FeatureClue): boolean => {
    if (differsAt !== undefined)
      return (
        isNear(run, clue, differsAt) && (showsIn?.some((each) => each === shapeOfDifference(run, clue, traces)) ?? true)
      );
    if (isCommon) return COUNT_FAILURE.test(messageOf(facts)) && isCommon.test(codeOf(facts));
    return Boolean(failureIn(facts)) || (!showsIn && otherRenderCounts.includes(clue.component ?? ''));
  };
  for (const [run, other] of [
    [newer, older],
    [older, newer],
  ] as const) {
    const others = usesIn(other);
    const hasOwnValues = ({ values }: FeatureClue, at: number): boolean =>
      !values || values !== (others[at]?.values ?? values);
    const clue = usesIn(run).find((each, at) => hasOwnValues(each, at) && explains(run, each));
    if (clue) return { evidence: says, component: clue.component };
  }
  return undefined;
};

const inCode: Find<RegExp> = (pattern, facts) => {
  const code = codeOf(facts);
  return pattern.test(code)
    ? { evidence: `The code that fails has: ${quote(pattern.exec(code)?.[0] ?? '')}` }
    : undefined;
};

/** React or the failure names the change, or the markup shows it. */
export const STATED_CHANGES: Rule[] = [
  ...rulesFor(({ failure }) => failure, inFailure),
  ...rulesFor(({ markup }) => markup, inMarkup),
  ...rulesFor(({ message }) => message, inMessage),
];

/** The test uses a feature that is sure to behave differently. */
export const USED_CHANGES: Rule[] = rulesFor(({ use }) => !use?.isCommon && use, inUse);

export const WARNED_CHANGES: Rule[] = rulesFor(
  ({ warning }) => warning,
  (pattern, facts) => onlyWarning(facts, (text) => pattern.test(text)),
);

/** The test comes near a change, and no other rule explains it. */
export const LIKELY_CHANGES: Rule[] = [
  ...rulesFor(({ use }) => use?.isCommon && use, inUse),
  ...rulesFor(({ code }) => code, inCode),
];
