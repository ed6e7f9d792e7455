import { type HeadNodes, REMEMBERED_SHEET } from './head-nodes';
import { type DocumentImpl, type HandlerOwner, implOf, type JsdomWindow, type TargetImpl } from './jsdom-internals';
import { type Undo, undoAll } from './properties';

function saveListeners(target: EventTarget, handlers: HandlerOwner): Undo {
  const impl = implOf<TargetImpl>(target);
  const lists = Object.entries(impl._eventListeners).map(([type, list]) => [type, [...list]] as const);
  const { _eventHandlers: values, _registeredHandlers: types } = handlers;
  const saved = { _eventHandlers: values && { ...values }, _registeredHandlers: types && new Set(types) };
  return () => {
    // Jest counts `error` listeners through the public methods, and reports nothing while it counts any.
    for (const listener of [...(impl._eventListeners.error ?? [])]) {
      const isNew = !lists.some(([, list]) => list.includes(listener));
      const added = listener.callback.objectReference as EventListener | undefined;
      if (isNew && added) target.removeEventListener('error', added, listener.options);
    }
    impl._eventListeners = Object.assign(Object.create(null), Object.fromEntries(lists));
    Object.assign(handlers, saved);
  };
}

function saveAttributes(element: Element): Undo {
  const saved = [...element.attributes].map((attribute) => [attribute, attribute.value] as const);
  return () => {
    for (const attribute of [...element.attributes]) {
      if (!saved.some(([kept]) => kept === attribute)) element.removeAttributeNode(attribute);
    }
    for (const [attribute, value] of saved) {
      if (attribute.value !== value) attribute.value = value;
      if (!attribute.ownerElement) element.setAttributeNode(attribute);
    }
  };
}

function saveScroll(element: Element): Undo {
  const { scrollTop, scrollLeft } = element;
  return () => {
    // A project's mock of these may have no setter.
    if (element.scrollTop !== scrollTop) Reflect.set(element, 'scrollTop', scrollTop);
    if (element.scrollLeft !== scrollLeft) Reflect.set(element, 'scrollLeft', scrollLeft);
  };
}

function saveChildren(node: Node, headNodes: HeadNodes): Undo {
  const children: Node[] = [...node.childNodes];
  const { nodeValue } = node;
  return () => {
    for (const child of [...node.childNodes]) {
      if (!children.includes(child) && !headNodes.stays(child)) child.remove();
    }
    if (children.some((child, index) => node.childNodes[index] !== child)) (node as Element).prepend(...children);
    if (node.nodeValue !== nodeValue) node.nodeValue = nodeValue;
  };
}

/**
 * Libraries add properties to a node to remember that they listen on it, as React does with `_reactListening…`. Those
 * must be removed together with the listeners. So must the ranges that jsdom has moved up from removed nodes, since it
 * updates each of them at every later removal.
 */
function saveAttachments(node: Node): Undo {
  const keys = new Set(Reflect.ownKeys(node));
  const impl = implOf(node);
  const saved = {
    _registeredObserverList: [...impl._registeredObserverList],
    _referencedRanges: new Set(impl._referencedRanges),
  };
  return () => {
    for (const key of Reflect.ownKeys(node)) if (!keys.has(key)) Reflect.deleteProperty(node, key);
    Object.assign(impl, saved);
  };
}

function saveTree(node: Node, headNodes: HeadNodes): Undo[] {
  const own = [saveListeners(node, implOf(node)), saveChildren(node, headNodes), saveAttachments(node)];
  if (node.nodeType === node.ELEMENT_NODE) own.push(saveAttributes(node as Element), saveScroll(node as Element));
  // A library may add rules to a sheet that it remembers, and those must stay.
  if ((node as Element).matches?.(REMEMBERED_SHEET)) return [];
  return [...own, ...[...node.childNodes].flatMap((child) => saveTree(child, headNodes))];
}

function saveStorage(storage: Storage): Undo {
  const impl = implOf<{ _items: Map<string, string> }>(storage);
  const items = [...impl._items];
  return () => {
    impl._items.clear();
    for (const [key, value] of items) impl._items.set(key, value);
  };
}

function saveLocation(window: JsdomWindow): Undo {
  const document = implOf<DocumentImpl>(window.document);
  const { _sessionHistory: history } = window;
  const { _URL: url, _latestEntry: latest, _cookieJar: jar } = document;
  const { URL: href } = window.document;
  const latestIndex = history._entries.indexOf(latest as object);
  const place = { _entries: history._entries.map((entry) => ({ ...entry })), _currentIndex: history._currentIndex };
  // As `https:`, so that secure cookies are saved too.
  const cookies = jar.getCookiesSync(href.replace(/^http:/, 'https:'), { allPaths: true });
  return () => {
    Object.assign(history, place);
    history._historyTraversalQueue.clear();
    document._URL = url;
    document._latestEntry = place._entries[latestIndex];
    implOf<{ _state: unknown }>(window.history)._state = place._entries[place._currentIndex]?.stateObject ?? null;
    jar.removeAllCookiesSync();
    for (const cookie of cookies) jar.setCookieSync(cookie, href);
  };
}

function saveFocus(document: Document): Undo {
  const impl = implOf<DocumentImpl>(document);
  const focused = impl._lastFocusedElement;
  const clearSelection = (): void => {
    implOf<{ _range: unknown }>(document.getSelection() as Selection)._range = null;
  };
  impl._lastFocusedElement = null;
  clearSelection();
  return () => {
    impl._lastFocusedElement = focused;
    clearSelection();
  };
}

/**
 * Notes the page as set-up files and hooks left it, and returns what puts it back: nodes, listeners,
 * observers, storage, cookies, history, scrolling and focus. The `<body>` stays the same element, so that a
 * `screen` from any copy of Testing Library keeps working.
 */
export function snapshotPage(window: JsdomWindow, headNodes: HeadNodes): Undo {
  return undoAll([
    saveListeners(window, window),
    ...saveTree(window.document, headNodes),
    saveStorage(window._localStorage),
    saveStorage(window._sessionStorage),
    saveLocation(window),
    saveFocus(window.document),
    () => headNodes.close(),
  ]);
}
