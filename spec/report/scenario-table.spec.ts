import fc from 'fast-check';
import stringWidth from 'string-width';
import { type Cell, differences } from '../../harness/report/scenario-cells';
import { formatFailures } from '../../harness/report/scenario-details';
import { type Catalogue, formatScenarioTable } from '../../harness/report/scenario-table';
import { describeTerminal } from '../../harness/report/terminal';
import { TRACE_VERSION, type Trace } from '../../harness/trace/types';

const at = { move: 0, order: 0 };
const terminal = (width: number) => describeTerminal({ isTTY: true, columns: width }, { NO_COLOR: '1' });

function played(renders: number, state: string, more: Partial<Trace> = {}): Cell {
  const trace: Trace = {
    version: TRACE_VERSION,
    target: { name: '19', version: '19.3.1', major: 19, concurrent: true },
    seed: 1,
    moves: [],
    renders: Array(renders).fill({ ...at, component: 'Counter', causes: [], changedProps: [], committed: true }),
    commits: [],
    effects: [],
    requests: [],
    logs: [],
    warnings: [],
    errors: [],
    ending: { atMs: 0, text: 'page', states: state ? [{ component: 'Counter', state }] : [] },
    ...more,
  };
  return { status: 'passed', traces: [trace] };
}

const catalogueOf = (id: string, cells: Cell[]): Catalogue => ({
  targets: ['15', '16', '17', '18-legacy', '18', '19'].slice(0, cells.length),
  rows: [{ topic: 'batching', id, sentence: '', cells }],
});
const table = (catalogue: Catalogue, width: number): string =>
  formatScenarioTable(catalogue, terminal(width)).split('\n\n')[0] as string;

const absent: Cell = { status: 'not applicable', needs: 'hooks' };
const batching = catalogueOf('two-updates-in-a-timer', [absent, ...[3, 3, 3, 2, 2].map((count) => played(count, '2'))]);

test('with room, the id is beside its cells', () => {
  expect(
    table(
      catalogueOf(
        'two-updates',
        [3, 3, 2].map((count) => played(count, '2')),
      ),
      64,
    ).split('\n'),
  ).toEqual([
    'batching      │ 15             │ 16             │ 17',
    '──────────────┼────────────────┼────────────────┼───────────────',
    '≠ two-updates │ Counter×3                       │ Counter×2',
    '  (renders)   │ Counter: 2                      │ Counter: 2',
  ]);
});

test('at 80 columns the id goes above its cells', () => {
  expect(table(batching, 80).split('\n').slice(-3)).toEqual([
    '≠ two-updates-in-a-timer (renders)',
    ' │ n/a: needs │ Counter×3                            │ Counter×2',
    ' │ hooks      │ Counter: 2                           │ Counter: 2',
  ]);
});

test('at 40 columns the targets are stacked', () => {
  expect(table(batching, 40)).toContain('    16, 17, 18-legacy:\n      Counter×3\n      Counter: 2\n    18, 19:');
});

test("with no state, a cell shows the page's text", () => {
  expect(table(catalogueOf('a', [played(1, '')]), 80)).toContain('"page"');
});

test.each(['commits', 'logs', 'warnings', 'errors'])('targets can differ in their %s alone', (aspect) => {
  const other = played(1, '1', { [aspect]: [{ ...at, text: 'x', components: [] }] });
  expect(differences([played(1, '1'), other])).toEqual([aspect]);
});

test('they do not differ in the wording of a warning, or by not applying', () => {
  const warned = (text: string): Cell => played(1, '1', { warnings: [{ ...at, text }] });
  expect(differences([absent, warned('Warning: old'), warned('new')])).toEqual([]);
});

test('whatever the app holds, no line is too wide and no control character is printed', () => {
  const text = fc.string({ unit: fc.constantFrom('a', ' ', '界', '😀', '\n', '\u001b', '\u009b', '['), maxLength: 60 });
  fc.assert(
    fc.property(fc.array(text, { minLength: 1, maxLength: 6 }), fc.integer({ min: 20, max: 160 }), (states, width) => {
      const cells = states.map((state) => played(1, state));
      for (const line of formatScenarioTable(catalogueOf('an-id-of-some-length', cells), terminal(width)).split('\n')) {
        expect(stringWidth(line)).toBeLessThanOrEqual(width);
        expect(line).not.toMatch(/\p{Cc}/u);
      }
    }),
    { seed: 1, numRuns: 100 },
  );
});

test('a failure is printed once for the targets that share it, and made safe', () => {
  const failed: Cell = { status: 'failed', traces: [], failure: '\u001b[31mboom\u001b[39m\nbell\b' };
  expect(formatFailures(catalogueOf('a', [failed, absent, failed]), terminal(80))).toBe(
    'FAILED a on React 15, 17\n  boom\n  bell\\u0008',
  );
});

test.each([
  [true, {}, true],
  [true, { NO_COLOR: '1' }, false],
  [true, { FORCE_COLOR: '0' }, false],
  [true, { TERM: 'dumb' }, false],
  [false, { CI: 'true' }, false],
  [false, { FORCE_COLOR: '1' }, true],
])('colour, if a terminal is %j with %j: %j', (isTTY, env, expected) => {
  expect(formatScenarioTable(batching, describeTerminal({ isTTY }, env)).includes('\u001b')).toBe(expected);
});
