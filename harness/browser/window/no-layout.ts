import type { BrowserWindow } from './jsdom-internals';
import { standIn, supplyInRuns } from './stand-in';

const SCROLLS = ['scroll', 'scrollTo', 'scrollBy'];

/** With no layout there is nothing to scroll or to measure, but asking is no error, as it is in jsdom. */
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
