import { messageLines } from '../../report/failure-text';
import { plainText } from '../../scenario/same-page';
import type { ComparedRun } from './compare';
import { componentIn } from './difference';
import { type ChangedTest, failureIn, isOneTarget, on, onlyWarning, quote, type Rule, reaches } from './evidence';
import { gistOf, isByReact, isRewording } from './wording';

/** A rule whose evidence is a line in the failure of one side, and of that side only. */
function failsWith(side: 'older' | 'newer', pattern: RegExp): Rule['find'] {
  return (facts) => {
    const { failure, target } = facts[side];
    if (!failure || !pattern.test(failure) || isOneTarget(facts)) return undefined;
    return { evidence: `On React ${target.name}: ${quote(failure, pattern)}` };
  };
}

/** Whether a snapshot's diff goes away when generated ids are numbered. */
function differsInIds({ older, newer }: ChangedTest): ReturnType<Rule['find']> {
  const lines = (newer.failure ?? older.failure ?? '').split('\n').map((line) => line.trim());
  const side = (sign: string): string[] =>
    lines
      .filter((line) => line.startsWith(sign) && !/^. (Snapshot|Received|Expected)\b/.test(line))
      .map((line) => line.slice(1));
  const [removed, added] = [side('-'), side('+')].map((each) => each.join('\n')) as [string, string];
  if (removed === added || plainText(removed) !== plainText(added)) return undefined;
  return { evidence: `The diff holds only generated ids: ${quote(removed)} became ${quote(added)}` };
}

const NEWER_APIS =
  'use|useId|useTransition|useDeferredValue|useSyncExternalStore|useInsertionEffect|useActionState|useOptimistic|useFormStatus|useEffectEvent|startTransition|createRoot|hydrateRoot|renderHook';

const TEST_RENDERER = /react-test-renderer is deprecated/;

export const FAILURE_RULES: Rule[] = [
  {
    cause: 'enzyme has no adapter for this React',
    fix: 'Move these tests to Testing Library; until then, compare them with --to 18.',
    find: failsWith('newer', /Enzyme has no adapter for React/),
  },
  {
    cause: 'an API that the older React lacks',
    fix: 'Keep to the APIs that both have, or leave these tests out of the comparison.',
    find: failsWith(
      'older',
      new RegExp(
        `Cannot find module 'react(-dom)?/|\\b(${NEWER_APIS})\\)? is not a function|(export named|Named export) '(${NEWER_APIS})'`,
      ),
    ),
  },
  {
    cause: 'react-dom/server needs globals that jsdom lacks',
    fix: 'Define TextEncoder (and, for React 19, MessageChannel) in a set-up file, or use the node environment.',
    find: failsWith('newer', /(TextEncoder|MessageChannel) is not defined/),
  },
  {
    cause: 'react-test-renderer is deprecated, and renders later',
    fix: 'On React 19 it warns, and renders nothing until act() ends. Wrap create() in act(), or move to Testing Library.',
    find(facts) {
      const direct = failsWith('newer', TEST_RENDERER)(facts);
      if (direct || !facts.traces || !reaches(facts, 19)) return direct;
      const { older, newer } = facts.traces;
      const usesIt = newer.trace.warnings.some(({ text }) => TEST_RENDERER.test(text));
      const isLate =
        newer.trace.renders.length === 0 || newer.trace.moves[newer.trace.renders[0]?.move ?? -1]?.actor === 'react';
      if (!usesIt || !isLate || older.trace.renders.length === 0) return undefined;
      return {
        evidence: `${on(older)} renders within create(); ${on(newer)} has rendered nothing when the test goes on.`,
      };
    },
  },
  {
    cause: 'useId spells its ids differently',
    fix: 'Update the snapshots, and do not count on the form of an id.',
    find: differsInIds,
  },
];

const NOT_A_CLEANUP = /destroy is not a function|func\.apply is not a function/;

const reportIn = ({ trace }: ComparedRun): string | undefined =>
  trace.warnings.find(({ text }) => gistOf(text) === 'error report')?.text;

export const ERROR_RULES: Rule[] = [
  {
    cause: 'an effect returns something that is not a cleanup',
    fix: 'Call the async function from inside the effect, and return nothing or a function.',
    find({ traces }) {
      const throwing = (traces ? [traces.older, traces.newer] : []).filter(({ trace }) =>
        trace.errors.some(({ text }) => NOT_A_CLEANUP.test(text)),
      );
      const [run] = throwing;
      if (!run || throwing.length > 1 || run.events[traces?.differsAt ?? -1]?.kind !== 'errors') return undefined;
      const component = componentIn(reportIn(run) ?? '', [run.trace]);
      return { evidence: `Only ${on(run)} calls the result on unmount, and throws.`, component };
    },
  },
  {
    cause: 'error reporting',
    fix: 'Do not count on how often an error is logged, thrown or retried. From React 19, use the onCaughtError and onUncaughtError options of createRoot.',
    find(facts) {
      if (!facts.traces || isOneTarget(facts)) return undefined;
      const { older, newer, differsAt, aspects } = facts.traces;
      const threw = (run: ComparedRun): boolean => run.trace.errors.length > 0 || reportIn(run) !== undefined;
      // Inside `act`, React 19 throws the error at the test and reports nothing.
      const bothThrew =
        threw(older) && (threw(newer) || (reaches(facts, 19) && reportIn(older) && !aspects.includes('pages')));
      const atError =
        differsAt === undefined || [older, newer].some(({ events }) => events[differsAt]?.kind === 'errors');
      if (!bothThrew || !atError) return undefined;
      const counts = (run: ComparedRun): string =>
        `${run.trace.errors.length} and ${run.trace.warnings.length} on ${on(run)}`;
      return {
        evidence: `A component throws on both. Errors at the window and messages in the console: ${counts(older)}, ${counts(newer)}.`,
        component: componentIn(reportIn(older) ?? reportIn(newer) ?? '', [older.trace]),
      };
    },
  },
];

/** A rule for tests that differ in nothing but a warning. */
function onlyWarningRule(holds: (text: string) => boolean): Rule['find'] {
  return (facts) => (facts.older.target.version === facts.newer.target.version ? undefined : onlyWarning(facts, holds));
}

export const WARNING_RULES: Rule[] = [
  {
    cause: 'no more warning for an update after unmount',
    fix: 'The update is still lost, and React 18 no longer says so. Clear the timer or subscription in a cleanup.',
    find: onlyWarningRule((text) => gistOf(text) === 'unmounted'),
  },
  {
    cause: 'removed API: propTypes',
    fix: 'React 19 ignores propTypes. Use TypeScript, or call checkPropTypes yourself.',
    find: (facts) =>
      reaches(facts, 19) ? onlyWarningRule((text) => /Failed (prop|context) type/.test(text))(facts) : undefined,
  },
  {
    cause: 'React warns on one target only',
    fix: 'Do what the warning says, or accept the change.',
    find: onlyWarningRule(isByReact),
  },
  {
    cause: 'an update outside act()',
    fix: 'Await what the update shows with findBy… or waitFor, or wrap what causes it in act().',
    find: failsWith('newer', /not wrapped in act\(/),
  },
];

const QUOTED_LENGTH = 20;

/** Warnings are compared without their wording, so this shows only in the failure of a test that reads the console. */
export const REWORDED_WARNING: Rule = {
  cause: 'React words a warning differently',
  fix: 'Match a short part of the warning that both Reacts share. React 19 has no "Warning: " before it, and no stack after it.',
  isNewer: true,
  find(facts) {
    if (!facts.traces || facts.traces.differsAt !== undefined || facts.traces.aspects.includes('warnings'))
      return undefined;
    const { older, newer } = facts.traces;
    const message = messageLines(failureIn(facts) ?? '').join('\n');
    const isQuoted = (text: string): boolean =>
      message.includes(text.replace(/^Warning: /, '').slice(0, QUOTED_LENGTH));
    for (const { text } of older.trace.warnings.filter((warning) => isByReact(warning.text))) {
      const other = newer.trace.warnings.find(
        (each) => gistOf(each.text) === gistOf(text) || isRewording(each.text, text),
      );
      if (other && other.text !== text && (isQuoted(text) || isQuoted(other.text)))
        return { evidence: `${on(older)} warns ${quote(text)}, and ${on(newer)} ${quote(other.text)}` };
    }
    return undefined;
  },
};
