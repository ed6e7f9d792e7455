import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { parseAccepted, readAccepted } from '../../../harness/report/formats/accepted-file';
import { parseSavedFile, readSavedFile } from '../../../harness/report/formats/saved-file';
import { timelineOf } from '../../../harness/report/page-timeline';
import { describeTerminal } from '../../../harness/report/terminal';
import { formatTimeline } from '../../../harness/report/timeline';
import { formatUpgradeMarkdown } from '../../../harness/report/upgrade-markdown';
import { formatUpgrade } from '../../../harness/report/upgrade-text';
import type { UpgradeReport } from '../../../harness/report/upgrade-types';
import { acceptAll, markAccepted } from '../../../harness/suite/upgrade/accept';
import { isInterleaveError } from '../../../harness/trace/interleave-error';
import { pagesOf } from '../../../harness/trace/pages';
import { interleave, workspace } from '../../cli/workspace';

const fixture = (name: string): string => join(__dirname, 'fixtures', `${name}.v1.json`);
const textOf = (name: string): string => readFileSync(fixture(name), 'utf8');
const storedReport = (): UpgradeReport => (readSavedFile(fixture('report')) as { report: UpgradeReport }).report;
const terminal = describeTerminal({}, {});

/** Parses a file and puts it to every use, as a file that is let in must not crash a later step. */
function open(bytes: Uint8Array): unknown {
  const saved = parseSavedFile(bytes, 'saved.json');
  if ('trace' in saved)
    return [formatTimeline(saved.trace), timelineOf(saved.trace, saved.marked), pagesOf(saved.trace)];
  const traces = saved.report.tests.flatMap((test) => Object.values(test.traces ?? {}));
  return [
    formatUpgrade(saved.report, terminal),
    formatUpgradeMarkdown(saved.report),
    traces.map((trace) => timelineOf(trace, [])),
  ];
}

const KINDS: [string, (bytes: Uint8Array) => unknown][] = [
  ['trace', open],
  ['report', open],
  ['accepted', (bytes) => acceptAll(storedReport(), parseAccepted(bytes, 'saved.json'))],
];

describe('stored files of version 1', () => {
  test('a trace is shown as text and as a page', async () => {
    const { stdout, code } = await interleave(['show', fixture('trace')]);
    expect(stdout).toMatch(/search#2 answered\n.*→ "Café ab result"/);
    expect(code).toBe(0);
    const page = join(workspace(), 'new', 'page.html');
    await interleave(['show', fixture('trace'), '--html', page]);
    expect(readFileSync(page, 'utf8')).toContain('search#2 answered');
  });

  test('a report is shown as it was', async () => {
    const { stdout } = await interleave(['show', fixture('report')]);
    expect(stdout).toContain('automatic batching: 1 broken, 1 changed');
    expect(stdout).toContain('React 17.0.2 → React 18.3.1, 3 tests: 1 broken, 1 changed, 1 same');
  });

  test('accepted changes keep their notes', () => {
    expect(readAccepted(fixture('accepted'))).toMatchObject([{ file: 'a.test.js', name: 'logs', note: 'Café’s log' }]);
  });
});

test('a saved race keeps its marks', () => {
  const result = { ok: false, failure: { trace: JSON.parse(textOf('trace')), marked: [3], report: 'Race found' } };
  expect(parseSavedFile(Buffer.from(JSON.stringify(result)), '')).toMatchObject({ marked: [3], message: 'Race found' });
});

describe.each(KINDS)('the %s file', (name, read) => {
  const text = textOf(name);
  const bytes = Buffer.from(text);

  test('reads the same with a BOM, with CRLF and in UTF-16', () => {
    const marked = `\uFEFF${text.replaceAll('\n', '\r\n')}`;
    for (const variant of [
      Buffer.from(marked),
      Buffer.from(marked, 'utf16le'),
      Buffer.from(marked, 'utf16le').swap16(),
    ]) {
      expect(read(variant)).toEqual(read(bytes));
    }
  });

  test('is refused by name when cut anywhere', () => {
    const cuts = fc.integer({ min: 1, max: bytes.length - 2 });
    const isRefused = (length: number): void =>
      expect(() => read(bytes.subarray(0, length))).toThrow('saved.json is cut short');
    fc.assert(fc.property(cuts, isRefused), { seed: 5, numRuns: 200 });
  });

  test('is refused when newer, empty or in another encoding', () => {
    expect(() => read(Buffer.from(text.replace('"version": 1', '"version": 2')))).toThrow(
      'saved.json is of a newer format: version 2',
    );
    expect(() => read(Buffer.from(' \n'))).toThrow('saved.json is empty');
    expect(() => read(Buffer.from(`["é", ${text}]`, 'latin1'))).toThrow('not text in UTF-8 or UTF-16');
  });

  test('with any value replaced, or any byte, is either usable or refused with a clear error', () => {
    const places = (value: unknown): [object, string][] =>
      Object.entries(typeof value === 'object' && value ? value : {}).flatMap(([key, item]) => [
        [value as object, key],
        ...places(item),
      ]);
    const junk = fc.oneof(
      fc.jsonValue({ maxDepth: 2 }),
      fc.integer(),
      fc.constantFrom(undefined, 1e300, -1, 0.5, '__proto__', '\u001b[2J'),
    );
    const replaced = fc.tuple(fc.nat(), junk).map(([at, value]) => {
      const document = JSON.parse(text);
      const all = places(document);
      Reflect.set(...(all[at % all.length] as [object, string]), value);
      return Buffer.from(JSON.stringify(document));
    });
    const flipped = fc
      .tuple(fc.nat(bytes.length - 1), fc.nat(255))
      .map(([at, byte]) => Uint8Array.from(bytes).with(at, byte));
    const isHandled = (input: Uint8Array): boolean => {
      try {
        const [shown] = read(input) as unknown[];
        return typeof shown !== 'string' || !shown.includes('\u001b');
      } catch (error) {
        return isInterleaveError(error) && error.message.startsWith('saved.json ') && !error.message.includes('\u001b');
      }
    };
    fc.assert(fc.property(fc.oneof(replaced, flipped), isHandled), { seed: 5, numRuns: 400 });
  });
});

test.each([
  [readSavedFile, 256],
  [readAccepted, 32],
])('a file over its limit is refused', (read, megabytes) => {
  const path = join(workspace(), 'huge.json');
  writeFileSync(path, '');
  truncateSync(path, megabytes * 1024 * 1024 + 1);
  expect(() => read(path)).toThrow(`huge.json is over the limit of ${megabytes} MB`);
});

test('a misspelt field in an accepted change is refused', () => {
  const bytes = Buffer.from(textOf('accepted').replace('fingerprint', 'fingerprnt'));
  expect(() => parseAccepted(bytes, 'saved.json')).toThrow('accepted.0.fingerprnt');
});

test('--accept renews its own entries and keeps the others', () => {
  const report = storedReport();
  const { file, name } = report.tests.find(({ verdict }) => verdict === 'changed') ?? { file: '', name: '' };
  const others = [
    { file: 'gone.test.js', name },
    { file, name, from: '18', to: '19' },
  ];
  const renewed = acceptAll(report, [...others, { file, name, fingerprint: 'old', note: 'agreed' }]);
  expect(renewed).toMatchObject([...others, { name, verdict: 'changed', note: 'agreed' }, { verdict: 'broken' }]);
  expect(markAccepted(report, renewed)).toEqual([]);
  expect(report.tests.map(({ accepted }) => accepted)).toEqual([undefined, true, true]);
});

test("in Markdown, the app's text stays inside a code span of its cell", () => {
  const report = storedReport();
  for (const test of report.tests) test.name = 'a | `b` <img>\n# c';
  expect(formatUpgradeMarkdown(report)).toContain('| `` a \\| `b` <img>\\n# c `` `');
});
