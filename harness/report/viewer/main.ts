import { element } from './element';
import type { PageModel, Subject } from './model';
import { SubjectView } from './subject-view';
import { TestList } from './test-list';

const { title, note, verdicts, subjects }: PageModel = JSON.parse(document.getElementById('model')?.textContent ?? '');

let view: SubjectView | undefined;
let shown: HTMLElement = element('main', '');

function show(subject: Subject | undefined): void {
  view = subject && new SubjectView(subject);
  const node = view?.node ?? element('main', '', element('p', 'quiet', 'No test matches the filters.'));
  shown.replaceWith(node);
  shown = node;
  view?.open();
}

const tests = verdicts && new TestList(subjects, verdicts, show);
const keys = [
  ['↑ ↓', 'move'],
  ['← →', 'commit'],
  ['m', 'next marked move'],
  ['Home End', 'first, last'],
  ...(tests || subjects[0]?.sides[1] ? [['s', 'other side']] : []),
  ...(tests ? [['n p', 'next, previous test']] : []),
].map(([key, meaning]) => element('span', '', element('kbd', '', key), ` ${meaning}`));

document.body.append(
  element('header', '', element('h1', '', title), note && element('p', 'quiet', note)),
  element('div', 'content', tests?.node, shown),
  element('footer', '', ...keys),
);
if (tests) tests.refresh();
else show(subjects[0]);

document.addEventListener('keydown', (event) => {
  const isTyping = event.target instanceof HTMLInputElement && event.target.type === 'search';
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
  if (tests?.press(event.key) || view?.press(event.key)) event.preventDefault();
});
