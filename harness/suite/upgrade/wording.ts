import { plainText } from '../../scenario/same-page';
import type { Target } from '../../trace/types';

/** These warnings are about the test tools, and say nothing about the app. */
const TOOL_WARNINGS = [
  /not wrapped in act\(|not configured to support act\(|using the wrong act\(\)|overlapping act\(\) calls/,
  /ReactDOMTestUtils\.act` is deprecated|react-test-renderer is deprecated|Download the React DevTools/,
  /ReactDOMTestUtils is deprecated/,
];
const LEGACY_ROOT_NOTICE = /ReactDOM\.(render|hydrate) is no longer supported|unmountComponentAtNode is deprecated/;

/** Messages that React has rewritten so far that their words no longer overlap enough. */
const REWRITTEN: [string, RegExp][] = [
  ['missing key', /should have a unique "key" prop/],
  ['nesting', /validateDOMNesting|cannot (be a (child|descendant) of|contain a nested)|cannot appear as a/],
  ['controlled input', /is changing an? (un)?controlled input/],
  ['unmounted', /on an unmounted component|Can only update a mounted or mounting/],
  ['update during render', /Cannot update (a component|during an existing state transition)/],
  ['error report', /The above error occurred|An error occurred in the|React will try to recreate/],
  ['effect result', /must not return anything besides a function/],
  ['unknown prop', /Unknown (DOM )?prop|does not recognize the `|Invalid DOM property/],
  ['hook call', /Invalid hook call|Hooks can only be called inside/],
  ['hydration', /did not match|Hydration failed|Expected server HTML|didn't match the client/],
];

/** React prefixed its warnings until 19, and links to its site in most. */
const BY_REACT = /^Warning: |fb\.me\/|reactjs\.org\/|react\.dev\/|\bReact\b/;
const MIN_OVERLAP = 0.6;

export function isNoise(warning: string, { concurrent }: Target): boolean {
  return TOOL_WARNINGS.some((notice) => notice.test(warning)) || (!concurrent && LEGACY_ROOT_NOTICE.test(warning));
}

export function isByReact(message: string): boolean {
  return BY_REACT.test(message) || REWRITTEN.some(([, pattern]) => pattern.test(message));
}

/**
 * A key that is equal for two wordings of one of the known messages, and for messages that differ only in their prefix,
 * links and spacing.
 */
export function gistOf(message: string): string {
  const known = REWRITTEN.find(([, pattern]) => pattern.test(message));
  if (known) return known[0];
  const bare = message.replace(/^Warning: /, '').replace(/https?:\/\/(fb\.me|reactjs\.org|react\.dev)\S*/g, '');
  return plainText(bare).replace(/\s+/g, ' ').trim();
}

/** Whether two message keys share most of the words of the shorter one. */
export function isRewording(first: string, second: string): boolean {
  const [a, b] = [first, second].map((text) => new Set(text.toLowerCase().match(/\w{3,}/g))) as [
    Set<string>,
    Set<string>,
  ];
  const shared = [...a].filter((word) => b.has(word)).length;
  return shared >= 4 && shared >= MIN_OVERLAP * Math.min(a.size, b.size);
}
