import { formatScript, type ScriptStep } from '../../harness/report/script';

const save = { by: 'Role', args: "'button', { name: /save/i }" };
const linesOf = (steps: ScriptStep[]) => formatScript(JSON.parse(JSON.stringify(steps))).split('\n');

test('each step is printed from its data, also after a round trip through JSON', () => {
  expect(
    linesOf([
      { kind: 'placeholder', code: '// sim.render(…), as in the scenario' },
      { kind: 'type', target: { by: 'Role', args: "'textbox'", index: 0 }, text: "it's" },
      { kind: 'click', target: save, hold: 1 },
      { kind: 'hover', target: { by: 'TagName', args: "'li'", index: 2 } },
      { kind: 'advance', ms: 10 },
      { kind: 'advance', ms: 5 },
      { kind: 'reject', request: 'save#1', args: ["new Error('no')"] },
    ]),
  ).toEqual([
    'sim.lenient(); // a fix may do without some of these requests',
    "await sim.type(screen.getAllByRole('textbox')[0], 'it\\'s');",
    "await sim.click(screen.getByRole('button', { name: /save/i }), { hold: true });",
    "await sim.hover(document.getElementsByTagName('li')[2]);",
    'await sim.advance(15);',
    "await sim.reject('save#1', new Error('no'));",
  ]);
});

test('a step that overtakes ready tasks goes inside sim.manual with the step before it', () => {
  expect(
    linesOf([
      { kind: 'keyboard', text: 'a', tasks: 1, otherTasks: true },
      { kind: 'keyboard', text: 'b', overtakes: true, tasks: 3 },
      { kind: 'settle' },
    ]),
  ).toEqual([
    'await sim.manual(async () => {',
    "  await sim.keyboard('a');",
    '  await sim.next();',
    "  await sim.keyboard('b');",
    "}, { hold: 'all' });",
    'await sim.settle();',
  ]);
});

test('a long wait says what it is for, and one at the end with nothing to wait for is a settle', () => {
  expect(
    linesOf([
      { kind: 'advance', ms: 16, note: 'until frame' },
      { kind: 'advance', ms: 9982, note: 'until just before setTimeout(poll, 10000)' },
      { kind: 'click', target: save, early: true },
      { kind: 'advance', ms: 59998, idle: true },
    ]).slice(1),
  ).toEqual([
    'await sim.advance(9998); // until just before setTimeout(poll, 10000)',
    "await sim.click(() => screen.getByRole('button', { name: /save/i }));",
    'await sim.settle();',
  ]);
});
