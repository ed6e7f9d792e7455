import { plainMarkup } from '../../../harness/scenario/same-page';
import { gistOf, isRewording } from '../../../harness/suite/upgrade/wording';

const list = (first: string, second: string, active: string): string =>
  `<ul aria-activedescendant="${active}"><li id="${first}"></li><li id="${second}"></li></ul>`;

test.each([
  ['attribute order', '<a href="/" title="a > b">x</a>', '<a title="a > b" href="/">x</a>'],
  ['style order', '<p style="top: 0; color: red;"></p>', '<p style="color:red;top:0"></p>'],
  ['an emptied style', '<p style="" class=""></p>', '<p></p>'],
  ["React 15's marks", '<p data-reactroot=""><!-- react-text: 2 -->a<!-- /react-text --></p>', '<p>a</p>'],
  ['counted ids', list('tab-1', 'tab-2', 'tab-2'), list('tab-7', 'tab-8', 'tab-8')],
  ['useId anywhere', '<p class="pop-:r0:">:r1:</p>', '<p class="pop-_r_4_">«r5»</p>'],
  ['a link to an id', '<g id="c1" mask="url(#c1)"></g>', '<g id="c9" mask="url(#c9)"></g>'],
])('%s is noise', (_, first, second) => {
  expect(plainMarkup(first)).toBe(plainMarkup(second));
});

test.each([
  ['a reference to another element', list('a1', 'a2', 'a1'), list('a1', 'a2', 'a2')],
  ['a value', '<input value="1" id="1">', '<input value="2" id="2">'],
  ['an empty attribute', '<input disabled="">', '<input>'],
  ['text that looks like attributes', '<p>a="1" b="2"</p>', '<p>b="2" a="1"</p>'],
])('%s is a change', (_, first, second) => {
  expect(plainMarkup(first)).not.toBe(plainMarkup(second));
});

test('a reworded warning is the same warning, and another is not', () => {
  const older = gistOf('Warning: Received NaN for the `width` attribute. See https://fb.me/nan');
  expect(gistOf('Received NaN for the `width` attribute. See https://react.dev/link/nan')).toBe(older);
  expect(isRewording(older, gistOf('Received NaN as the `width` attribute. Cast the value to a string.'))).toBe(true);
  expect(isRewording(older, gistOf('Encountered two children with the same key, `1`.'))).toBe(false);
});
