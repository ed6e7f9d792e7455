import { type FeatureUse, featuresOfFiber, SUSPENSE_TAG } from './features';
import { type Fiber, identityOf, isClass, isComponent } from './fibers';

export type OldApi = 'default-props' | 'legacy-context';

export interface TreeFacts {
  /** Whether the commit left a Suspense boundary showing its fallback. */
  suspended: boolean;
  /** Where a component counts on something that React 19 silently ignores. */
  ignored: { api: OldApi; component: string; names: string[] }[];
  /** Each feature once for each component. */
  features: Map<string, FeatureUse>;
}

function ignoredIn(fiber: Fiber, major: number): TreeFacts['ignored'] {
  const { contextTypes } = fiber.type;
  const defaults = isClass(fiber) ? undefined : (fiber.elementType?.defaultProps ?? fiber.type.defaultProps);
  if (!defaults && !contextTypes) return [];
  const unset = Object.keys(defaults ?? {}).filter(
    (name) =>
      defaults[name] !== undefined && fiber.memoizedProps?.[name] === (major >= 19 ? undefined : defaults[name]),
  );
  const found: [OldApi, string[]][] = [
    ['default-props', unset],
    ['legacy-context', Object.keys(contextTypes ?? {})],
  ];
  return found.flatMap(([api, names]) => (names.length > 0 ? [{ api, component: identityOf(fiber).name, names }] : []));
}

/** Reads the part of the tree that the last commit touched. */
export function treeFacts(root: any, major: number): TreeFacts {
  const facts: TreeFacts = { suspended: false, ignored: [], features: new Map() };
  const pending: Fiber[] = [root.current];
  for (let fiber = pending.pop(); fiber; fiber = pending.pop()) {
    if (fiber.sibling) pending.push(fiber.sibling);
    if (fiber.child && fiber.child !== fiber.alternate?.child) pending.push(fiber.child);
    if (fiber.tag === SUSPENSE_TAG && fiber.memoizedState) facts.suspended = true;
    if (isComponent(fiber)) facts.ignored.push(...ignoredIn(fiber, major));
    for (const use of major >= 18 ? featuresOfFiber(fiber) : [])
      facts.features.set(`${use.feature} ${use.component}`, use);
  }
  return facts;
}

const samples = new WeakSet<object>();

/** Enzyme's adapters for 16 and 17 render sample components at their first mount, to learn React's numbering of fibers. */
export function isAdapterSample(root: any): boolean {
  if (samples.has(root)) return true;
  if (!['Tester', 'SuspenseWrapper'].includes(root.current.child?.type?.name)) return false;
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 50;
  if (new Error().stack?.includes('detectFiberTags')) samples.add(root);
  Error.stackTraceLimit = stackTraceLimit;
  return samples.has(root);
}

const escapeText = (text: unknown): string => String(text).replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** A node of the test renderer as markup, with those of its props that are plain values. */
function testMarkup(node: any): string {
  if (node.isHidden) return '';
  if (node.tag === 'TEXT') return escapeText(node.text);
  const children = Array.isArray(node.children) ? node.children.map(testMarkup).join('') : '';
  if (typeof node.type !== 'string') return children;
  const attributes = Object.entries(node.props ?? {})
    .filter(([name, value]) => name !== 'children' && ['string', 'number', 'boolean'].includes(typeof value))
    .map(([name, value]) => (value === false ? '' : ` ${name === 'htmlFor' ? 'for' : name}="${escapeText(value)}"`));
  return `<${node.type}${attributes.join('')}>${children}</${node.type}>`;
}

/** What a root's container shows, unless it is in the document. */
export function containerMarkup(container: any): string {
  if (!container?.nodeType) return container ? testMarkup(container) : '';
  return (container.ownerDocument ?? container).contains(container) ? '' : (container.innerHTML ?? '');
}
