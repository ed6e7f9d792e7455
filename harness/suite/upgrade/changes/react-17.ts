import type { Change } from './change';

export const CHANGES_IN_17: Change[] = [
  {
    cause: 'onScroll does not bubble',
    fix: 'Put onScroll on the element that scrolls, or use onScrollCapture on its parent.',
    majors: [17],
    use: { feature: 'scroll in a child', says: 'An element scrolls inside another that has onScroll.' },
  },
  {
    cause: 'submit and reset are delegated',
    fix: 'React 17 hears these at the root. Dispatch the event with { bubbles: true }, or call requestSubmit().',
    majors: [17],
    use: { feature: 'submit that does not bubble', says: 'A submit or reset event is sent that does not bubble.' },
  },
  {
    cause: 'wheel and touch listeners are passive',
    fix: 'To prevent scrolling, add a native listener with { passive: false }.',
    majors: [17],
    use: { feature: 'prevented wheel', says: 'A handler calls preventDefault() on a wheel or touch event.' },
  },
  {
    cause: 'capture handlers run in the capture phase',
    fix: 'From React 17, onClickCapture and the like run before native listeners on the elements inside the root.',
    majors: [17],
    use: {
      feature: 'capture handler',
      says: 'An event passes an element that has a capture handler for it.',
      isCommon: /Capture|addEventListener/,
    },
  },
  {
    cause: 'onFocus and onBlur listen to focusin and focusout',
    fix: 'The native event is now focusin or focusout. Read the type of the React event, which has not changed.',
    majors: [17],
    failure: /^(Received|\+ |AssertionError).*['"]focus(in|out)['"]/m,
  },
  {
    cause: 'events have other properties',
    fix: 'From React 17, keyboard events have code, and onBeforeInput gets the type beforeinput. Update the expectation.',
    majors: [17],
    code: /\b(e|ev|evt|event)\.code\b|onBeforeInput/,
  },
  {
    cause: 'event pooling',
    fix: 'React 17 makes a new object for each event, and persist() does nothing.',
    majors: [17],
    code: /\.(persist|isPersistent)\b|\.(push|add)\((e|ev|evt|event)\)/,
  },
  {
    cause: 'a component returns undefined',
    fix: 'Return null. React 17 throws for undefined from any component, 16 not from memo or forwardRef, and 18 never.',
    majors: [17, 18],
    failure: /Nothing was returned from render/,
    message: /Nothing was returned from render/,
  },
  {
    cause: 'component stacks are native stack frames',
    fix: 'From React 17 a line of a component stack reads "at Name (file)" and not "in Name". Match the name alone.',
    majors: [17],
    failure: /(^Expected.*["/]|^- |to (include|contain|match) ['/])(\\n)? *in [A-Z]/m,
  },
  {
    cause: 'flushSync in a lifecycle warns',
    fix: 'React 16 throws, and later ones warn and go on. Move the call into an event handler or a microtask.',
    majors: [17],
    message: /flushSync was called (from )?inside a lifecycle/,
  },
  {
    cause: "removed API: React's internals",
    fix: 'Stop reading these private names, or update the library that does.',
    majors: [17],
    code: /_reactInternalFiber|__reactInternalInstance|__reactEventHandlers|\.effectTag\b|SECRET_INTERNALS/,
  },
  {
    cause: 'events delegated to the root',
    fix: 'From React 17, handlers run at the root and not at the document, and all their listeners are added when the root mounts.',
    majors: [17],
    code: /nativeEvent\.currentTarget|\bstop(Immediate)?Propagation\(|spyOn\(document, ?['"]addEventListener/,
  },
  {
    cause: 'removed API: react-dom/test-utils',
    fix: 'Replace SimulateNative with Testing Library.',
    majors: [17],
    code: /\bSimulateNative\b/,
  },
  {
    cause: 'React knows more attributes',
    fix: 'Write the prop in camel case, and update the expected markup.',
    majors: [17, 18, 19],
    markup: / (disableremoteplayback|imagesizes|imagesrcset|transform-?origin|popover\w*|fetchpriority)="[^"]*"/i,
    warning:
      /`(enterKeyHint|imageSizes|imageSrcSet|aria-description|onResize|transformOrigin|fetchPriority|popoverTarget\w*|onScrollEnd)`/,
  },
];
