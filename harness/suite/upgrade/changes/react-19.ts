import { type Change, missing } from './change';

const TEST_UTILS =
  'isElement(OfType)?|isDOMComponent(Element)?|findAllInRenderedTree|mockComponent|traverseTwoPhase|nativeTouchData';

const REMOVALS: Omit<Change, 'majors'>[] = [
  {
    cause: 'removed API: module pattern factories',
    fix: 'Return the element from the function, or make it a class.',
    message: /a function component that returns a class instance/,
    failure: /not valid as a React child \(found: object with keys \{[^}]*\brender\b/,
  },
  {
    cause: 'removed API: react-test-renderer/shallow',
    fix: 'Install and import react-shallow-renderer, or move to Testing Library.',
    failure: /react-test-renderer\/shallow(' | has been removed)/,
  },
  {
    cause: 'removed API: react-dom/test-utils',
    fix: "Import act from 'react', and replace Simulate and the rest with Testing Library.",
    failure: new RegExp(`${missing(TEST_UTILS).source}|was removed from \`react-dom/test-utils`),
    code: /\bSimulate\b/,
  },
  {
    cause: 'removed API: ReactDOM.render',
    fix: "Use createRoot or hydrateRoot from 'react-dom/client', and root.unmount().",
    code: /ReactDOM\.(render|hydrate|unmountComponentAtNode)\b|\(ReactDOM, ['"](render|hydrate|unmountComponentAtNode)['"]/,
  },
  {
    cause: 'removed API: defaultProps on functions',
    fix: 'Use default parameters. React 19 no longer puts defaultProps into an element, even for a class.',
    code: /\bdefaultProps\b/,
  },
  {
    cause: 'removed API: propTypes',
    fix: 'React 19 ignores propTypes. Use TypeScript, or call checkPropTypes yourself.',
    code: /\bpropTypes\b/,
  },
  { cause: 'removed API: findDOMNode', fix: 'Put a ref on the element.', code: /\bfindDOMNode\b/ },
  { cause: 'removed API: createFactory', fix: 'Use JSX or createElement.', code: /\bcreateFactory\b/ },
  {
    cause: 'removed API: string refs',
    fix: 'Use createRef or a callback ref.',
    code: /\.refs\b/,
  },
  {
    cause: 'createRoot is only in react-dom/client',
    fix: "Import createRoot and hydrateRoot from 'react-dom/client'.",
    failure: missing('createRoot|hydrateRoot'),
    warning: /You are importing (create|hydrate)Root from/,
  },
  {
    cause: 'removed API: unstable functions',
    fix: "Use the stable function if there is one, such as act from 'react'.",
    failure: missing('unstable_\\w+|isAsyncMode|isConcurrentMode'),
    code: /\bReact(DOM)?\.unstable_/,
  },
  {
    cause: 'removed API: errorInfo.digest',
    fix: 'In onRecoverableError, read digest from the error.',
    message: /You are accessing "digest" from the errorInfo/,
  },
  {
    cause: "removed API: React's internals",
    fix: 'Stop reading these private names, or update the library that does.',
    code: /SECRET_INTERNALS|\._debugSource\b|\._source\b/,
  },
];

/** Where two of these match the same markup, the first is named. */
const IN_THE_MARKUP: Omit<Change, 'majors'>[] = [
  {
    cause: 'a function as action handles the form',
    fix: 'React 19 calls a function in action or formAction on submit, and then resets the form. Use onSubmit to keep the old behaviour.',
    markup: / (form)?action="javascript:throw new Error\([^"]*React form[^"]*"/i,
  },
  {
    cause: 'javascript: URLs are blocked',
    fix: 'React 19 replaces such a URL with one that throws. Use a button, or a handler that calls preventDefault().',
    markup: / (href|src|action|formaction|data|xlink:href)="\s*javascript:[^"]*"/i,
    failure: /React has blocked a javascript: URL/,
  },
  {
    cause: 'an empty src or href is left out',
    fix: 'React 19 does not set an empty src or href, except on <a>. Pass undefined, or leave the element out.',
    markup: / (src|href|data)=""/,
  },
  {
    cause: 'inert is a boolean',
    fix: 'Write inert={true}. React 19 takes an empty string for false.',
    markup: / inert="[^"]*"/,
  },
  {
    cause: 'the server preloads images',
    fix: 'React 19 writes a <link rel="preload"> for each image. Update the expected markup, or add loading="lazy".',
    markup: /<link rel="preload" as="image"[^>]*>/,
  },
  {
    cause: 'metadata moves to the head',
    fix: 'React 19 puts <title>, <meta>, <link> and async scripts into the head. Look for them in document.head.',
    markup:
      /<(meta|link)\b[^>]*>|<title\b.*?<\/title>|<script [^>]*\basync\b.*?<\/script>|<style [^>]*precedence.*?<\/style>/s,
  },
  {
    cause: 'custom elements get properties',
    fix: 'React 19 sets a prop as a property if the element has one, and treats booleans and functions as it does elsewhere. Assert on the property.',
    markup: /(?<=<[a-z]\w*-[\w-]*)( [^\s=>]+="[^"]*")+/,
    use: {
      feature: 'custom element',
      says: 'A custom element gets an object or a function as a prop.',
      isCommon: /[<'"][a-z]+-[a-z]/,
    },
  },
];

const IN_BEHAVIOUR: Omit<Change, 'majors'>[] = [
  {
    cause: 'a ref callback returns a cleanup',
    fix: 'React 19 calls the function that a ref callback returns, and then does not call the callback with null. Use braces if you meant to return nothing.',
    message: /Unexpected return value from a callback ref/,
    use: { feature: 'ref cleanup', says: 'A ref callback returns a function.', showsIn: ['log'] },
  },
  {
    cause: 'StrictMode attaches refs twice',
    fix: 'In development, StrictMode attaches, detaches and attaches each ref. Make the callback undo its work when it gets null.',
    use: {
      feature: 'strict ref',
      says: 'An element with a ref callback mounts under StrictMode.',
      showsIn: ['log', 'update'],
      isCommon: /strict|\bref\b/i,
    },
  },
  {
    cause: 'StrictMode reuses memoized values',
    fix: "React 19 keeps the results of useMemo and useCallback from StrictMode's first render. Keep them free of side effects.",
    use: {
      feature: 'strict memo',
      says: 'A component with useMemo or useCallback mounts under StrictMode.',
      showsIn: ['log'],
      isCommon: /useMemo|useCallback/,
    },
  },
  {
    cause: 'StrictMode reuses memoized values',
    fix: "React 19 keeps the hooks of StrictMode's first render for the second. Keep renders and initializers free of side effects.",
    use: {
      feature: 'strict values',
      says: 'A component mounts under StrictMode, and its hooks then hold other values on each React.',
      isCommon: /strict/i,
    },
  },
  {
    cause: 'an async transition stays pending',
    fix: 'React 19 keeps isPending true until the promise of the function settles. Await it inside act().',
    use: { feature: 'async transition', says: 'The function given to startTransition returns a promise.' },
  },
  {
    cause: 'useDeferredValue takes an initial value',
    fix: 'React 19 first renders with the second argument. Remove it to keep the old behaviour.',
    use: {
      feature: 'deferred value',
      says: 'A component with useDeferredValue mounts.',
      showsIn: ['page'],
      isCommon: /useDeferredValue/,
    },
  },
  {
    cause: 'a promise as a child suspends',
    fix: 'React 19 waits for a promise among the children, where earlier ones threw. Put a Suspense boundary around it.',
    message: /not valid as a React child \(found: \[object Promise\]/,
  },
  {
    cause: 'React detects more update loops',
    fix: 'React 19 also counts updates that a component makes to another while it renders. Move them into an event handler or an effect.',
    failure: /Maximum update depth exceeded/,
    message: /Maximum update depth exceeded/,
  },
  {
    cause: 'a BigInt is rendered',
    fix: 'React 19 shows a BigInt as text, where earlier ones showed nothing.',
    use: { feature: 'bigint child', says: 'An element has a BigInt as its child.', showsIn: ['page'] },
  },
  {
    cause: 'transitions in popstate are synchronous',
    fix: 'React 19 renders a transition at once if a popstate event starts it. Do not count on the old page staying.',
    code: /popstate|history\.(back|forward|go)\(/i,
  },
  {
    cause: 'a context is its own provider',
    fix: 'In React 19, <Context> provides and Context.Provider is the context itself. Read it with useContext or <Context.Consumer>.',
    message: /Rendering <Context(\.Consumer\.\w+)?> (directly )?is not supported/,
    failure: /Symbol\(react\.(consumer|provider)\)/,
    code: /\._context\b/,
  },
  {
    cause: 'ref is an ordinary prop',
    fix: 'React 19 keeps ref among the props of an element, so a comparison of the props has to expect it.',
    failure: /^\+ +"?ref"?: /m,
  },
  {
    cause: 'elements have another $$typeof',
    fix: 'Use isValidElement, and update whatever makes or prints elements itself: a bundled copy of React, react-is or pretty-format.',
    failure: /Element from an older version of React|Symbol\(react\.transitional\.element\)/,
    code: /\$\$typeof/,
  },
  {
    cause: 'useId spells its ids differently',
    fix: 'Do not count on the form of an id.',
    failure: /^(?=[\s\S]*:[rR])[\s\S]*(«[rR]\w+»|_[rR]_\w+_)/,
  },
  {
    cause: 'react-test-renderer is deprecated, and renders later',
    fix: 'On React 19 it renders nothing until act() ends. Wrap create() in act(), or move to Testing Library.',
    code: /\bcreate\([\s\S]*\.(toJSON|toTree|root)\b/,
  },
  {
    cause: 'the JSX transform is outdated',
    fix: "Set the compiler's JSX runtime to automatic.",
    warning: /outdated JSX transform/,
  },
  {
    cause: 'no more warning for useLayoutEffect on the server',
    fix: 'The effect still does not run there. Remove the expectation of the warning.',
    warning: /useLayoutEffect does nothing on the server/,
  },
];

export const CHANGES_IN_19: Change[] = [...REMOVALS, ...IN_THE_MARKUP, ...IN_BEHAVIOUR].map((change) => ({
  ...change,
  majors: [19],
}));
