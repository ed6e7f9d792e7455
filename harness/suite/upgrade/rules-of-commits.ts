import type { ComparedRun } from './compare';
import { componentNear } from './difference';
import { type CauseEvidence, type ChangedTest, on, type Rule, reaches } from './evidence';
import type { VisibleEvent } from './visible-events';

const pagesOf = ({ events }: ComparedRun): VisibleEvent[] => events.filter(({ kind }) => kind === 'pages');

/** Whether a component's own state led to the commit at this index. */
function isUpdate({ trace: { commits, renders } }: ComparedRun, index: number): boolean {
  const [start = -1, end = -1] = [commits[index - 1]?.order, commits[index]?.order];
  return renders.some(({ order, causes }) => order > start && order < end && causes.includes('state'));
}

/** Finds intermediate pages that `stepwise` commits on its way to a page that `direct` reaches in one commit. */
function showsSteps(stepwise: ComparedRun, direct: ComparedRun, differsAt: number): CauseEvidence | undefined {
  const [steps, goals] = [pagesOf(stepwise), pagesOf(direct)];
  const first = steps.findIndex(({ key }, index) => key !== goals[index]?.key);
  const [step, goal] = [steps[first], goals[first]];
  const last = steps.findIndex(({ key }, index) => index > first && key === goal?.key);
  if (!step || !goal || last < 0 || !isUpdate(direct, goal.index)) return undefined;
  // The commit's effects come before its page, and may be the first to differ.
  const isFirstDifference = stepwise.events.indexOf(steps[first - 1] as VisibleEvent) < differsAt;
  if (!isFirstDifference || !steps.slice(first, last + 1).every(({ index }) => isUpdate(stepwise, index)))
    return undefined;
  return {
    evidence: `${on(stepwise)} takes ${last - first + 1} commits to reach a page that ${on(direct)} reaches in one.`,
    component: componentNear(stepwise.trace, step),
  };
}

/** Finds that both runs show the same pages, while `busy` has extra commits that do not change the page. */
function hasExtraCommits(busy: ComparedRun, other: ComparedRun, [component]: string[]): CauseEvidence | undefined {
  const updates = (run: ComparedRun): number => run.trace.commits.filter((_, index) => isUpdate(run, index)).length;
  const others = (run: ComparedRun): number => run.trace.commits.length - updates(run);
  const keys = (run: ComparedRun): string => String(pagesOf(run).map(({ key }) => key));
  if (keys(busy) !== keys(other) || updates(busy) <= updates(other) || others(busy) !== others(other)) return undefined;
  const evidence = `The same pages take ${updates(busy)} commits of state on ${on(busy)}, and ${updates(other)} on ${on(other)}.`;
  return { evidence, component };
}

function regroups(facts: ChangedTest): CauseEvidence | undefined {
  if (!facts.traces || !facts.older.target.concurrent || !reaches(facts, 19)) return undefined;
  const { older, newer, differsAt, otherRenderCounts } = facts.traces;
  const stepped =
    differsAt === undefined ? undefined : (showsSteps(older, newer, differsAt) ?? showsSteps(newer, older, differsAt));
  if (stepped || facts.older.failure || facts.newer.failure) return stepped;
  return hasExtraCommits(older, newer, otherRenderCounts) ?? hasExtraCommits(newer, older, otherRenderCounts);
}

/** The last rule to be tried. It only says how the commits differ, after no other rule has found out why. */
export const REGROUPED_UPDATES: Rule = {
  cause: 'updates are grouped into other commits',
  fix: 'React 19 schedules its renders in a microtask and merges more priorities, inside act() too. Do not count on a state between two updates being shown, or on the number of renders.',
  isNewer: true,
  find: regroups,
};
