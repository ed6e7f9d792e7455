import type { ReactModules } from './modules';
import { createRoot } from './roots';

const listeningDocuments = new WeakMap<object, Document>();

function listeningDocument(react: ReactModules): Document {
  const known = listeningDocuments.get(react.ReactDOM);
  if (known) return known;
  const spare = document.implementation.createHTMLDocument();
  const root = createRoot(react, spare.createElement('div'));
  root.render(react.React.createElement('a', { onKeyUp() {} }));
  root.unmount();
  listeningDocuments.set(react.ReactDOM, spare);
  return spare;
}

/**
 * React 16 remembers the roots that the last click or key updated, and posts a task for them at the
 * next one, even if they are long gone. A key in a spare document has it do so before a run begins.
 */
export function flushDiscreteUpdates(react: ReactModules): void {
  if (react.target.major === 16) listeningDocument(react).dispatchEvent(new Event('keyup'));
}
