// Renders a test's tree again with another id in its props, as a parent does when the user opens another record.
import type { DevTools } from '../browser/window/devtools-hook';
import type { ReactModules } from './modules';

const ID_PROP = /^(id|slug)$|[a-z](Id|ID|Slug)$/;
const TEST_ID = /test-?id$/i;

/** The roots that Testing Library made, each in a child of the body. React 15 has no such root. */
export function rootsOnPage(): any[] {
  return [...document.body.children].flatMap((container: any) => {
    const key = Object.keys(container).find((name) => name.startsWith('__reactContainer'));
    return (key && container[key]?.stateNode) ?? [];
  });
}

function otherIds(props: object): [string, unknown][] {
  return Object.entries(props).flatMap(([name, value]): [string, unknown][] => {
    // `renderHook` passes its `initialProps` under this name.
    const inner = name === 'renderCallbackProps' ? otherIds(Object(value)) : [];
    if (inner.length > 0) return [[name, { ...value, ...Object.fromEntries(inner) }]];
    if (!ID_PROP.test(name) || TEST_ID.test(name)) return [];
    if (typeof value === 'number') return [[name, value + 1]];
    return typeof value === 'string' && value ? [[name, `${value}2`]] : [];
  });
}

/** Gives `node` itself if no component in it has an id among its props. */
function withOtherIds(React: any, node: any): any {
  if (Array.isArray(node)) {
    const items = node.map((item) => withOtherIds(React, item));
    return items.some((item, index) => item !== node[index]) ? items : node;
  }
  if (!React.isValidElement(node)) return node;
  const changes = typeof node.type === 'string' ? [] : otherIds(node.props);
  const children = withOtherIds(React, node.props.children);
  if (children !== node.props.children) changes.push(['children', children]);
  return changes.length > 0 ? React.cloneElement(node, Object.fromEntries(changes)) : node;
}

/** Gives the function that renders the last root with other ids, or nothing if its elements have no id to change. */
export function otherIdRender({ React }: ReactModules, { renderers }: DevTools): (() => void) | undefined {
  const root = rootsOnPage().at(-1);
  const element = root?.current.memoizedState?.element;
  const other = withOtherIds(React, element);
  const renderer: any = [...(renderers?.values() ?? [])].findLast(
    (it: any) => it.rendererPackageName === 'react-dom' && it.scheduleRoot,
  );
  if (other === element || !renderer) return undefined;
  return () => renderer.scheduleRoot(root, other);
}
