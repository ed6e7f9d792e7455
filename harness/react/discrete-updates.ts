import type { ReactModules } from './modules';
import { createRoot } from './roots';

const listeningDocuments = new WeakMap<object, Document>();

/** Makes React listen for keys on a document, as it does for good after a render. */
export function listenOn(react: ReactModules, spare: Document): Document {
  const root = createRoot(react, spare.createElement('div'));
  root.render(react.React.createElement('a', { onKeyUp() {} }));
  root.unmount();
  return spare;
}

/**
 * React 16 remembers the roots that the last click or key updated, and posts a task for them at the
 * next one, even if they are long gone. A key in a spare document has it do so before a run begins.
 */
export function flushDiscreteUpdates(react: ReactModules): void {
  if (react.target.major !== 16) return;
  const spare = listeningDocuments.get(react.ReactDOM) ?? listenOn(react, document.implementation.createHTMLDocument());
  listeningDocuments.set(react.ReactDOM, spare);
  spare.dispatchEvent(new Event('keyup'));
}
