import { simulate } from 'react-interleave';

const FADE = '.a { transition: opacity 60ms }';
const NONE = '.a { transition: none }';

/** Whether a change of opacity starts a transition under this sheet. */
async function fades(sim, css, attributes = '') {
  sim.transitions();
  const html = `<style ${attributes}>${css}</style><style>.on { opacity: 0 }</style><main><p class="a"></p></main>`;
  await sim.run('build', () => (document.body.innerHTML = html));
  document.addEventListener('transitionend', () => sim.log('end'));
  await sim.frame();
  await sim.run('turn on', () => document.querySelector('p').classList.add('on'));
  await sim.settle();
  return sim.logs.includes('end');
}

test.each([
  ['a later layer beats a more specific rule', `@layer x { p.a { transition: none } } @layer y { ${FADE} }`, true],
  ['a statement sets the order of layers', `@layer x, y; @layer y { ${FADE} } @layer x { ${NONE} }`, true],
  ['a rule after a statement of layers counts', `@layer x, y; ${FADE}`, true],
  ['a layer that is opened again keeps its place', `@layer x {} @layer y { ${FADE} } @layer x { ${NONE} }`, true],
  ["a layer's own rules beat those of its inner layers", `@layer x { ${FADE} } @layer x.y { ${NONE} }`, true],
  ['each anonymous layer is a new one', `@layer { p.a { transition: none } } @layer { ${FADE} }`, true],
  [
    '!important reverses the layers',
    `@layer x { .a { transition: all 60ms !important } } .a { transition: none !important }`,
    true,
  ],
  ['a false @supports is left out', `${FADE} @supports not (display: grid) { ${NONE} }`, true],
  ['an unknown value is not supported', `@supports (display: sideways) { ${FADE} }`, false],
  ["another browser's property is not supported", `@supports (-moz-appearance: none) { ${FADE} }`, false],
  ['@supports with or, and, selector()', `@supports (a: b) or ((gap: 0) and selector(:has(a))) { ${FADE} }`, true],
  ['"not reduced motion" holds', `@media not (prefers-reduced-motion: reduce) { ${FADE} }`, true],
  ['"not all and" negates the whole query', `@media not all and (prefers-reduced-motion) { ${FADE} }`, true],
  ['"not print" holds', `@media not print { ${FADE} }`, true],
  ['"not screen" does not', `@media not screen { ${FADE} }`, false],
  ["a width is compared with the window's", `@media (min-width: 40em) and (width < 2000px) { ${FADE} }`, true],
  ['a nested rule', `main { color: red; & > .a { transition: opacity 60ms } }`, true],
  ['a nested rule without &', `main { ${FADE} }`, true],
  ['a condition inside a rule', '.a { @media (hover: hover) { transition: opacity 60ms } }', true],
])('%s', (_, css, expected) => simulate(async (sim) => expect(await fades(sim, css)).toBe(expected), { failOn: [] }));

test('a sheet for print is left out', () =>
  simulate(async (sim) => expect(await fades(sim, FADE, 'media="print"')).toBe(false)));

test("the project's matchMedia can ask for reduced motion", () =>
  simulate(async (sim) => {
    window.matchMedia = (query) => ({ matches: query === '(prefers-reduced-motion: reduce)' });

    expect(await fades(sim, `@media not (prefers-reduced-motion: reduce) { ${FADE} }`)).toBe(false);
  }));

test('CSS.supports knows properties, values and conditions', () =>
  simulate(async (sim) => {
    sim.transitions();
    const calls = [['opacity', '0'], ['display: grid'], ['not (a: b)'], ['opacity', 'red'], ['(']];

    expect(calls.map((args) => CSS.supports(...args))).toEqual([true, true, true, false, false]);
  }));
