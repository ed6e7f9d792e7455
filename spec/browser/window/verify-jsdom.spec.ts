import { JSDOM } from 'jsdom';
import { implOf } from '../../../harness/browser/window/jsdom-internals';
import { verifyJsdom } from '../../../harness/browser/window/verify-jsdom';

const { version } = require('jsdom/package.json');

test('the self-test names jsdom, its version and the private parts that it lacks', () => {
  const { window } = new JSDOM();
  verifyJsdom(window);

  delete implOf(window.document)._lastFocusedElement;
  delete window._sessionHistory._entries;

  expect(() => verifyJsdom(window)).toThrow(
    `jsdom ${version}: these private parts of it were not found: _lastFocusedElement, _entries.`,
  );
});
