import type { ElementFacts, Position } from '../browser/controls/controls';
import { shortHash } from '../trace/short-hash';

/** React 17 and later, then React 15 and 16. The rest of the property's name is random. */
const INSTANCE = /^__react(Fiber|InternalInstance)\$/;
const PROPS = /^__react(Props|EventHandlers)\$/;
/** `Children.map` gives a key such as `.0` or `.1:2` to a child that had none. */
const POSITIONAL_KEY = /^[.:\d]+$/;

const TOP: Position = { owners: '', slots: '', keys: '' };
const positions = new WeakMap<object, Position>();

function propertyOf(element: Element, pattern: RegExp): any {
  const key = Object.keys(element).find((name) => pattern.test(name));
  return key && Reflect.get(element, key);
}

const parentOf = (node: any): any => node.return ?? node._hostParent;

function nameOf(node: any): string {
  const type = node._currentElement?._owner?._currentElement?.type ?? node.type;
  return typeof type === 'string' ? '' : type?.displayName || type?.name || type?.render?.name || '';
}

/** A key on an only child resets its state, as in `<Page key={path} />`, and does not make it the row of a list. */
function isRow(node: any, key: string | null): boolean {
  if (key === null || (key.startsWith('.') && POSITIONAL_KEY.test(key))) return false;
  const props = parentOf(node)?.memoizedProps;
  return !props || node.index > 0 || node.sibling !== null || Array.isArray(props) || Array.isArray(props.children);
}

/** A node of React 15 knows only its host parent, so the key of a component is read from the element's owner. */
function keyOf(node: any): string | null {
  const owner = node._currentElement?._owner;
  const ownersKey = owner?._renderedComponent === node ? owner._currentElement?.key : null;
  return node.key ?? node._currentElement?.key ?? ownersKey ?? null;
}

function positionOf(start: any): Position {
  const unknown = [];
  let known = start;
  for (; known && !positions.has(known); known = parentOf(known)) unknown.push(known);
  let position = (known && positions.get(known)) || TOP;
  for (const node of unknown.reverse()) {
    const [name, key] = [nameOf(node), keyOf(node)];
    const row = isRow(node, key);
    position = {
      owners: name ? shortHash(position.owners, name) : position.owners,
      slots: shortHash(position.slots, name, row ? 'row' : (node.index ?? node._mountIndex)),
      keys: row ? shortHash(position.keys, key) : position.keys,
    };
    positions.set(node, position);
  }
  return position;
}

/** What React knows of an element of the page: its handlers, and where it stands in the tree of components. */
export function readElement(element: Element): ElementFacts {
  const instance = propertyOf(element, INSTANCE);
  const props = propertyOf(element, PROPS) || instance?._currentElement?.props || {};
  return {
    handlesClicks: Boolean(props.onClick),
    handlesKeys: Boolean(props.onKeyDown ?? props.onKeyUp ?? props.onKeyPress),
    position: () => positionOf(instance),
  };
}
