import type { ComparedRun } from './compare';
import { componentNear } from './difference';
import { type CauseEvidence, type ChangedTest, on, type Rule, reaches } from './evidence';
import type { VisibleEvent } from './visible-events';

const pagesOf = ({ happenings }: ComparedRun): VisibleEvent[] => happenings.filter(({ kind }) => kind === 'pages');

/** Whether a component's own state led to the commit at this index. */
function isUpdate({ trace: { commits, renders } }: ComparedRun, index: number): boolean {
  const [start = -1, end = -1] = [commits[index - 1]?.order, commits[index]?.order];
  return renders.some(({ order, causes }) => order > start && order < end && causes.includes('state'));
}

/** `stepwise` shows pages on its way to one that `direct` shows at once. */
function showsSteps(stepwise: ComparedRun, direct: ComparedRun, fork: number): CauseEvidence | undefined {
  const [steps, goals] = [pagesOf(stepwise), pagesOf(direct)];
  const first = steps.findIndex(({ key }, index) => key !== goals[index]?.key);
  const [step, goal] = [steps[first], goals[first]];
  const last = steps.findIndex(({ key }, index) => index > first && key === goal?.key);
  if (!step || !goal || last < 0 || !isUpdate(direct, goal.index)) return undefined;
  // The commit's effects come before its page, and may be the first to differ.
  const isAtFork = stepwise.happenings.indexOf(steps[first - 1] as VisibleEvent) < fork;
  if (!isAtFork || !steps.slice(first, last + 1).every(({ index }) => isUpdate(stepwise, index))) return undefined;
  return {
    evidence: `${on(stepwise)} takes ${last - first + 1} commits to reach a page that ${on(direct)} reaches in one.`,
    component: componentNear(stepwise.trace, step),
  };
}

/** The pages are the same, and one side has commits between them that change nothing. */
function commitsIdly(busy: ComparedRun, other: ComparedRun, [component]: string[]): CauseEvidence | undefined {
  const updates = (half: ComparedRun): number => half.trace.commits.filter((_, index) => isUpdate(half, index)).length;
  const others = (half: ComparedRun): number => half.trace.commits.length - updates(half);
  const keys = (half: ComparedRun): string => String(pagesOf(half).map(({ key }) => key));
  if (keys(busy) !== keys(other) || updates(busy) <= updates(other) || others(busy) !== others(other)) return undefined;
  const evidence = `The same pages take ${updates(busy)} commits of state on ${on(busy)}, and ${updates(other)} on ${on(other)}.`;
  return { evidence, component };
}

function regroups(facts: ChangedTest): CauseEvidence | undefined {
  if (!facts.traces || !facts.older.target.concurrent || !reaches(facts, 19)) return undefined;
  const { older, newer, fork, recounted } = facts.traces;
  const stepped = fork === undefined ? undefined : (showsSteps(older, newer, fork) ?? showsSteps(newer, older, fork));
  if (stepped || facts.older.failure || facts.newer.failure) return stepped;
  return commitsIdly(older, newer, recounted) ?? commitsIdly(newer, older, recounted);
}

/** The weakest: it says how the commits differ, once no rule has found a reason for the updates to differ. */
export const REGROUPED_UPDATES: Rule = {
  cause: 'updates are grouped into other commits',
  fix: 'React 19 schedules its renders in a microtask and merges more priorities, inside act() too. Do not count on a state between two updates being shown, or on the number of renders.',
  isNewer: true,
  find: regroups,
};
