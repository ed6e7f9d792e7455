import { brokenHook } from '../../trace/interleave-error';
import { type BrowserWindow, bytesOf, implOf, type JsdomWindow, type TargetImpl } from './jsdom-internals';

/**
 * Fails if this jsdom lacks a private part that the harness reads or replaces. A hunt under Jest uses the project's own
 * jsdom, which may be of any release. With a part missing, a run could keep the last run's page, or lose the focus.
 */
export function verifyJsdom(window: BrowserWindow): void {
  const { document, _sessionHistory: history, _localStorage: storage } = window as JsdomWindow;
  const image = document.createElement('img');
  image.addEventListener('load', () => {});
  const parts: [object | undefined, string][] = [
    [implOf(document), '_dispatch _remove _registeredObserverList _lastFocusedElement _URL _cookieJar _version'],
    [implOf(image), '_ownerDocument _localName _attrModified _attach'],
    [implOf<Partial<TargetImpl>>(image)?._eventListeners?.load?.[0]?.callback, 'objectReference'],
    [history, '_entries _currentIndex _historyTraversalQueue _queueHistoryTraversalTask traverseHistory _fireEvents'],
    [storage && implOf(storage), '_items'],
  ];
  const missing = parts.flatMap(([owner, names]) => names.split(' ').filter((name) => !(owner && name in owner)));
  // A project may have put Node's classes in the place of jsdom's, as jest-fixed-jsdom does with `Blob`.
  const blobs = [new window.Blob(), new window.File([], 'empty')];
  if (blobs.some((blob) => implOf(blob) && !bytesOf(blob))) missing.push("a blob's bytes");
  if (missing.length === 0) return;
  const version = /jsdom\/(\S+)/.exec(window.navigator.userAgent)?.[1];
  throw brokenHook('jsdom', version, `these private parts of it were not found: ${missing.join(', ')}`);
}
