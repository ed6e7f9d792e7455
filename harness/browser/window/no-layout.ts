import type { BrowserWindow } from './jsdom-internals';
import { standIn, supplyInRuns } from './stand-in';

const SCROLLS = ['scroll', 'scrollTo', 'scrollBy'];

/**
 * Makes the methods that scroll and measure do nothing. jsdom lacks them or logs an error, and there is no layout to
 * act on.
 */
export function supplyLayoutMethods(window: BrowserWindow): void {
  const nothing = (): void => {};
  for (const name of SCROLLS) standIn(window, name, nothing);
  supplyInRuns(
    window.Element.prototype,
    Object.fromEntries([...SCROLLS, 'scrollIntoView'].map((name) => [name, nothing])),
  );
  supplyInRuns(window.Range.prototype, {
    getClientRects: () => [],
    getBoundingClientRect: () => window.document.documentElement.getBoundingClientRect(),
  });
}
