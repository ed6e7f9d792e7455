import { join } from 'node:path';
import { diagnosisOf } from '../../../harness/report/diagnosis/diagnosis';
import { codeFrameAt } from '../../../harness/report/diagnosis/source';
import { formatDiagnosis } from '../../../harness/report/diagnosis/text';
import { workspace } from '../../cli/workspace';

function textFor(file, line) {
  const site = { file, line, column: 1, role: 'write' };
  return formatDiagnosis(diagnosisOf({ kind: 'stale reply', sites: [site], codeFrame: codeFrameAt(site) }));
}

test('escape codes in a source line stay text, in a file with a byte-order mark and CRLF', () => {
  const folder = workspace({ 'app.js': '\uFEFFfirst();\r\nset("\u001b[2J\u202e");\r\nlast();\r\nbeyond();' });
  expect(textFor(join(folder, 'app.js'), 2).split('\n').slice(3, -1)).toEqual([
    '    1 | first();',
    '  > 2 | set("\\u001b[2J\\u202e");',
    '    3 | last();',
  ]);
});

test('a minified line is cut short', () => {
  const folder = workspace({ 'app.js': 'x;'.repeat(100_000) });
  expect(textFor(join(folder, 'app.js'), 1).length).toBeLessThan(400);
});

test.each([
  ['is missing', 'gone.js', 1],
  ['is a folder', '.', 1],
  ['is shorter than its source map says', 'app.js', 9],
])('a file that %s costs only the code frame', (_, name, line) => {
  const file = join(workspace({ 'app.js': 'only();' }), name);
  expect(textFor(file, line)).toBe(
    `Stale reply.\n\n  ${file}:${line}\n  Ignore or abort the older request when a newer one starts.`,
  );
});
