import type { OldApi } from '../../react/tree-facts';
import { missing } from './changes/change';
import { componentIn } from './difference';
import { type CauseEvidence, type ChangedTest, on, onlyWarning, quote, type Rule, reaches } from './evidence';
import { cluesOf } from './recording';

interface RemovedApi {
  name: string;
  fix: string;
  /** The error that a test fails with once the API is gone. */
  failure?: RegExp;
  /** The warning in which React announces the removal. */
  warning?: RegExp;
  /** The clue that shows a use of an API which React 19 ignores without an error. */
  clue?: OldApi;
}

const REMOVED: RemovedApi[] = [
  {
    name: 'ReactDOM.render',
    fix: "Use createRoot or hydrateRoot from 'react-dom/client', and root.unmount().",
    failure: new RegExp(
      `([dD][oO][mM][\\w$.()]*|\\bdefault|__vite_ssr_import_\\d+__)\\.render\\)? is not a function|^\\s*TypeError: render is not a function|${missing('hydrate|unmountComponentAtNode|unstable_renderSubtreeIntoContainer').source}`,
      'm',
    ),
    warning:
      /ReactDOM\.(render|hydrate) is no longer supported|unmountComponentAtNode is deprecated|renderSubtreeIntoContainer/,
  },
  {
    name: 'findDOMNode',
    fix: 'Put a ref on the element. If a library makes the call, update it or pass it the ref (as nodeRef).',
    failure: missing('findDOMNode'),
    warning: /findDOMNode is deprecated/,
  },
  {
    name: 'string refs',
    fix: 'Use createRef or a callback ref.',
    failure: /Expected ref to be a function, an object returned by React\.createRef/,
    warning: /string ref/i,
  },
  {
    name: 'defaultProps on functions',
    fix: 'Use default parameters, and keep object and array defaults in constants so that they stay the same.',
    warning: /Support for defaultProps will be removed/,
    clue: 'default-props',
  },
  {
    name: 'legacy context',
    fix: 'Replace contextTypes and getChildContext with createContext.',
    warning: /legacy (childContextTypes|contextTypes|context) API/i,
    clue: 'legacy-context',
  },
  {
    name: 'createFactory',
    fix: 'Use JSX or createElement.',
    failure: missing('createFactory'),
    warning: /createFactory\(\) is deprecated/,
  },
  {
    name: 'react-dom/test-utils',
    fix: "Import act from 'react', and replace Simulate and the rest with Testing Library.",
    failure:
      /\b(renderIntoDocument|(find|scry)Rendered\w+|isCompositeComponent\w*)\)? is not a function|Simulate\b.*undefined|^\s*>.*\bSimulate\./m,
  },
  {
    name: "React's internals",
    fix: 'Update the library that reads them to a release that supports React 19.',
    failure: /reading '(ReactCurrent(Owner|Dispatcher|BatchConfig|ActQueue)|ReactDebugCurrentFrame)'/,
  },
];

function byFailure({ failure }: RemovedApi, facts: ChangedTest): CauseEvidence | undefined {
  const { newer, traces } = facts;
  if (!failure || !reaches(facts, 19)) return undefined;
  // An error boundary or the test itself may have caught it.
  const messages = traces ? [...traces.newer.trace.errors, ...traces.newer.ownWarnings] : [];
  const text = [newer.failure, ...messages.map((message) => message.text)].find((each) => each && failure.test(each));
  if (!text) return undefined;
  const component = traces && componentIn(text, [traces.newer.trace]);
  return { evidence: `On React ${newer.target.name}: ${quote(text, failure)}`, component };
}

function byIgnoredApi({ clue: api }: RemovedApi, facts: ChangedTest): CauseEvidence | undefined {
  if (!facts.traces || !reaches(facts, 19)) return undefined;
  const { older, newer, differsAt, otherRenderCounts } = facts.traces;
  if (differsAt === undefined && otherRenderCounts.length === 0 && !facts.newer.failure) return undefined;
  // A component that throws for want of the value never commits, and so leaves a clue on the older side only.
  const last = newer.trace.renders.at(-1)?.component;
  const threwIn = facts.newer.failure && !newer.trace.commits.some(({ components }) => components.includes(last ?? ''));
  const next = newer.events.find(({ kind }, index) => kind === 'pages' && index >= (differsAt ?? Infinity));
  const clue =
    cluesOf(newer, 'api').findLast((each) => each.api === api && each.order <= (next?.order ?? Infinity)) ??
    cluesOf(older, 'api').find((each) => each.api === api && threwIn && each.component === last);
  if (!clue) return undefined;
  const source = api === 'default-props' ? 'defaultProps' : 'contextTypes';
  const evidence = `${clue.component} takes ${clue.names.join(', ')} from ${source}, which ${on(newer)} ignores.`;
  return { evidence, component: clue.component };
}

/** A deprecation warning explains a test only if the test fails on it, or if nothing else differs. */
function byWarning({ warning }: RemovedApi, facts: ChangedTest): CauseEvidence | undefined {
  const { newer } = facts;
  if (!warning) return undefined;
  if (newer.failure && warning.test(newer.failure.split(/\n\s+>? *\d+ \|/)[0] ?? '')) {
    return { evidence: `On React ${newer.target.name}: ${quote(newer.failure, warning)}` };
  }
  return onlyWarning(facts, (text) => warning.test(text));
}

/** A failure is better evidence than a warning, so every API is first looked for in the failure. */
export const API_RULES: Rule[] = [byFailure, byIgnoredApi, byWarning].flatMap((find) =>
  REMOVED.map((api) => ({
    cause: `removed API: ${api.name}`,
    fix: api.fix,
    find: (facts: ChangedTest) => find(api, facts),
  })),
);
