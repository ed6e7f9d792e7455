import { createRequire } from 'node:module';
import { type BrowserWindow, implOf } from '../window/jsdom-internals';

/** The shortcuts copy the behaviour of this major version of jsdom. Any other version runs without them. */
const CHECKED_MAJOR = '26.';

export interface ElementImpl {
  nodeType: number;
  _localName: string;
  _attributeList: { _localName: string; _value: string }[];
  _style?: CSSStyleDeclaration;
  _attached: boolean;
  _ownerDocument: {
    _lastFocusedElement: object | null;
    _styleCache: object | null;
    styleSheets: { _list: CSSStyleSheet[] };
  };
  _globalObject: object;
  parentElement: ElementImpl | null;
  firstChild: ElementImpl | null;
  nextSibling: ElementImpl | null;
  matches(selector: string): boolean;
  closest(selector: string): unknown;
  querySelectorAll(selector: string): unknown;
}

/** Loads a module of jsdom's, by its path from `lib/jsdom/living/nodes`. */
export type JsdomRequire = <T>(path: string) => T;

/** The modules of the jsdom that made this window. */
export function jsdomModulesOf(window: BrowserWindow): JsdomRequire | undefined {
  const document = implOf<object>(window.document);
  const file = Object.keys(require.cache).find(
    (path) => path.endsWith('Document-impl.js') && document.constructor === require.cache[path]?.exports.implementation,
  );
  return file ? (createRequire(file) as JsdomRequire) : undefined;
}

/** The same, if that jsdom is one that the shortcuts know. */
export function jsdomOf(window: BrowserWindow): JsdomRequire | undefined {
  const load = jsdomModulesOf(window);
  return load?.<{ version: string }>('../../../../package.json').version.startsWith(CHECKED_MAJOR) ? load : undefined;
}
