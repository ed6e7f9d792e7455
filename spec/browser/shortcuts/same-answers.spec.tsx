import fc from 'fast-check';
import { simulate } from 'react-interleave';

const TAGS = 'div ul li button label details summary dialog a h1 svg x-y select'.split(' ');
const ATTRIBUTES =
  'hidden|open|href="#"|class="a"|class="ab Café"|id="z"|role="tab list"|disabled|style="color: red"|style="visibility: hidden"|data-K="a,b]"'.split(
    '|',
  );
const SELECTORS = [
  ...'li|LI|ul > li|.a|.Café|div.ab|[hidden]|a[href]|a:not([href])|#z|*[role~="tab"],button,input'.split('|'),
  ...'button, input, select|[data-k="a,b]"]|li:not(.a, .ab)|ul li + li|:disabled|input[type="checkbox"]'.split('|'),
  ...'input:checked|x-y|svg *|*|[style*="color"]|foreignObject'.split('|'),
];
const DECLARATIONS = [
  'display: none',
  'color: blue',
  'visibility: visible',
  'pointer-events: none',
  'margin: 1px 2px !important',
];

const { markup } = fc.letrec((tie) => ({
  markup: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(
      'text',
      '<input>',
      '<input type="hidden">',
      '<input type="checkbox" checked>',
      '<svg><foreignObject/></svg>',
    ),
    fc
      .tuple(
        fc.constantFrom(...TAGS),
        fc.subarray(ATTRIBUTES, { maxLength: 2 }),
        fc.array(tie('markup'), { maxLength: 3 }),
      )
      .map(([tag, attributes, children]) => `<${tag} ${attributes.join(' ')}>${children.join('')}</${tag}>`),
  ),
}));
const rule = fc
  .tuple(fc.constantFrom(...SELECTORS), fc.constantFrom(...DECLARATIONS), fc.constantFrom('', 'screen', 'print'))
  .map(([selector, declaration, media]) =>
    media ? `@media ${media} { ${selector} { ${declaration} } }` : `${selector} { ${declaration} }`,
  );

function answersOn(html) {
  const container = Object.assign(document.createElement('main'), { innerHTML: html });
  document.body.append(container);
  const elements = [...container.getElementsByTagName('*')];
  const styles = elements.map((element) => getComputedStyle(element)).map((style) => [style.display, style.cssText]);
  const found = SELECTORS.map((selector) => [
    selector,
    [...container.querySelectorAll(selector)].map((element) => elements.indexOf(element)).join(),
    elements.map((element) => `${element.matches(selector)} ${elements.indexOf(element.closest(selector))}`).join(),
  ]);
  container.remove();
  return { styles, found };
}

test(
  'styles and selectors give the same answers in a run as outside one',
  () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(markup, { minLength: 2, maxLength: 4 }),
        fc.array(rule, { maxLength: 3 }),
        async (parts, rules) => {
          const html = `<style>${rules.join('\n')}</style>${parts.join('')}`;
          const outside = answersOn(html);
          await simulate(async () => expect([answersOn(html), answersOn(html)]).toEqual([outside, outside]));
        },
      ),
      { seed: 1, numRuns: 40 },
    ),
  60_000,
);

test('an ill-formed selector throws every time, and a style that is written to is not shared', () =>
  simulate(async () => {
    document.body.innerHTML = '<p></p><p></p>';
    const [first, second] = document.body.children;
    for (const selector of ['div[', 'div[', 'p:nope', 'p:nope']) expect(() => first.matches(selector)).toThrow();
    getComputedStyle(first).display = 'none';
    expect([getComputedStyle(first).display, getComputedStyle(second).display]).toEqual(['block', 'block']);
    second.hidden = true;
    expect(getComputedStyle(second).display).toBe('none');
  }));

const listener = fc.record({
  at: fc.nat(4),
  options: fc.record({ capture: fc.boolean(), once: fc.boolean(), passive: fc.boolean() }),
  does: fc.constantFrom(
    '',
    '',
    '',
    'stopPropagation',
    'stopImmediatePropagation',
    'preventDefault',
    'unlisten',
    'detach',
  ),
});

function heardBy(listeners, init) {
  document.body.innerHTML = '<p><b></b></p>';
  const path = [document.querySelector('b'), document.querySelector('p'), document.body, document, window];
  const controller = new AbortController();
  const heard = [];
  for (const [index, { at, options, does }] of listeners.entries()) {
    const hear = (event) => {
      const places = [event.target, event.currentTarget, event.relatedTarget, ...event.composedPath()];
      heard.push([index, event.eventPhase, window.event === event, places.map((place) => path.indexOf(place))]);
      if (does === 'unlisten') controller.abort();
      else if (does === 'detach') path[1].remove();
      else event[does]?.();
    };
    path[at].addEventListener('mouseover', hear, { ...options, signal: controller.signal });
  }
  for (const _ of [1, 2]) {
    const event = new MouseEvent('mouseover', { ...init, relatedTarget: path[2] });
    heard.push([path[0].dispatchEvent(event), event.eventPhase, event.currentTarget, event.cancelBubble, window.event]);
  }
  controller.abort();
  document.body.innerHTML = '';
  return heard;
}

test('listeners hear the same in a run as outside one', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(listener),
      fc.record({ bubbles: fc.boolean(), cancelable: fc.boolean() }),
      async (...given) => {
        const outside = heardBy(...given);
        await simulate(async () => expect(heardBy(...given)).toEqual(outside));
      },
    ),
    { seed: 1, numRuns: 150 },
  ));

test('two like inputs give events that share nothing', () =>
  simulate(async (sim) => {
    const events = [];
    const { container } = await sim.render(<input onKeyDown={({ nativeEvent }) => events.push(nativeEvent)} />);
    container.addEventListener('keydown', (event) => Object.assign(event, { mark: 1 }).preventDefault(), {
      once: true,
    });
    await sim.type(container.firstChild, 'aa');
    expect(
      events.map(({ defaultPrevented, mark, isTrusted, key }) => [defaultPrevented, mark, isTrusted, key]),
    ).toEqual([
      [true, 1, true, 'a'],
      [false, undefined, true, 'a'],
    ]);
    expect([events[1] instanceof KeyboardEvent, container.firstChild.value]).toEqual([true, 'a']);
  }));

test('a selector with :focus matches only while its element has the focus', () =>
  simulate(async (sim) => {
    await sim.render(<input />);
    const field = document.querySelector('input');
    const answers = () => [':focus', 'input:not(:focus)', 'b:focus, input'].map((selector) => field.matches(selector));
    expect(answers()).toEqual([false, true, true]);
    expect(document.querySelector(':focus')).toBeNull();
    await sim.click(field);
    expect(answers()).toEqual([true, false, true]);
  }));
