import { type Change, missing } from './change';

export const CHANGES_IN_18: Change[] = [
  {
    cause: 'a fallback cleans up layout effects',
    fix: 'From React 18, content that a fallback hides has its layout effects cleaned up and its refs detached, until it shows again. Make them safe to repeat, or start the update in a transition.',
    majors: [18],
    use: {
      feature: 'hidden content',
      says: 'A Suspense boundary hides content that it had already shown.',
      showsIn: ['effect', 'log'],
    },
  },
  {
    cause: 'an undefined fallback counts',
    fix: 'From React 18, a Suspense boundary with no fallback shows nothing, and no longer defers to the one above it.',
    majors: [18],
    use: { feature: 'undefined fallback', says: 'A Suspense boundary with no fallback is suspended.' },
  },
  {
    cause: "StrictMode's double effects",
    fix: 'In development, StrictMode mounts, unmounts and mounts again. Undo in componentWillUnmount what componentDidMount does.',
    majors: [18],
    use: {
      feature: 'strict lifecycle',
      says: 'A class with componentDidMount or componentWillUnmount mounts under StrictMode.',
      showsIn: ['log', 'update'],
      isCommon: /strict|componentDidMount|componentWillUnmount/i,
    },
  },
  {
    cause: 'hydration mismatches',
    fix: 'Make the server and the client render the same. React 17 patches a mismatch, 18 reports errors and renders the tree anew, and 19 reports one error with a diff.',
    majors: [18, 19],
    failure: /Hydration failed|while hydrating|does not match server-rendered/,
    message:
      /(during|while) hydrati|Hydration failed|did not match\. Server|(does not|didn't) match (the )?(server|client)|[eE]xpect(ed)? server HTML/,
    code: /suppressHydrationWarning/,
  },
  {
    cause: 'act() needs IS_REACT_ACT_ENVIRONMENT',
    fix: 'Set globalThis.IS_REACT_ACT_ENVIRONMENT = true in a set-up file. Without it, React 18 warns of act() and not of updates outside it.',
    majors: [18],
    failure: /not configured to support act|(^Expected|to (include|contain|match)).*not wrapped in act/m,
    code: /IS_REACT_ACT_ENVIRONMENT/,
  },
  {
    cause: 'react-dom/server needs globals that jsdom lacks',
    fix: 'Define TextEncoder (and, for React 19, MessageChannel) in a set-up file, or use the node environment.',
    majors: [18, 19],
    failure: /\b(TextEncoder|MessageChannel|ReadableStream)\b.*(is not (defined|a constructor)|needs to be available)/,
  },
  {
    cause: 'the server renders a fallback',
    fix: 'From React 18, renderToString gives the fallback of a suspended tree and does not throw. To wait for the content, use renderToPipeableStream.',
    majors: [18],
    failure: /ReactDOMServer does not yet support (Suspense|lazy)/,
    code: /renderTo(String|StaticMarkup)[\s\S]*Suspense|Suspense[\s\S]*renderTo(String|StaticMarkup)/,
  },
  {
    cause: 'the server writes no data-reactroot',
    fix: 'Take the attribute out of the expected markup.',
    majors: [18],
    markup: / data-reactroot=""/,
    failure: /^(Expected|- |AssertionError).*data-reactroot/m,
  },
  {
    cause: 'a number in a style gets no px',
    fix: 'React 18 adds no unit to aspectRatio, and 19 none to scale. Update the expected markup.',
    majors: [18, 19],
    markup: / style="(aspect-ratio|scale):[^;"]*;?"|;? ?\b(aspect-ratio|scale):[^;"]*/,
  },
  {
    cause: 'removed API: the Node streams of react-dom/server',
    fix: 'Use renderToPipeableStream.',
    majors: [18, 19],
    failure: missing('renderTo(Static)?NodeStream'),
    warning: /renderTo(Static)?NodeStream(\(\))? is deprecated/,
  },
  {
    cause: "removed API: React's private files",
    fix: 'Import only the entry points in the exports of each package. React 19 has no UMD builds: load it as a module.',
    majors: [18, 19],
    failure:
      /(Cannot find module|ENOENT|Failed to resolve).*\breact(-dom)?\/(cjs|umd|lib)\/|['"]\.\/(cjs|umd|lib)\/.*(exports|specifier).*\breact/,
  },
  {
    cause: 'removed API: ReactDOM.render',
    fix: 'A root that createRoot made, as Testing Library now does, takes root.render() and root.unmount().',
    majors: [18],
    message: /on a container that was previously passed to ReactDOMClient\.createRoot/,
  },
  {
    cause: 'automatic batching',
    fix: 'From React 18, this.state does not change straight after setState in a timer, a promise or a native listener. Use the callback of setState, or flushSync.',
    majors: [18],
    code: /\bsetState\(.*\s*.*\.state\b/,
  },
  {
    cause: "removed API: React's internals",
    fix: 'React 18 clears these private fields on unmount. Stop reading them, or update the library that does.',
    majors: [18],
    code: /__react(Fiber|Props)|_reactInternals\b/,
  },
];
