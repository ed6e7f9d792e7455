import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseSavedFile } from '../../harness/report/formats/saved-file';
import { formatHuntMarkdown } from '../../harness/report/hunt-markdown';
import { formatHunt } from '../../harness/report/hunt-text';
import { describeTerminal } from '../../harness/report/terminal';

const STORED = readFileSync(join(__dirname, 'formats/fixtures/hunt.v1.json'));
const read = () => parseSavedFile(STORED, 'hunt.json').hunt;

test('a stored report of version 1 opens whole', () => {
  expect(read()).toEqual(JSON.parse(String(STORED)));
});

test('a newer report is refused by its version', () => {
  const newer = Buffer.from(JSON.stringify({ ...read(), version: 2 }));
  expect(() => parseSavedFile(newer, 'hunt.json')).toThrow('is of a newer format: version 2');
});

test("a test's text stays text, in a terminal and in Markdown", () => {
  const report = read();
  Object.assign(report.tests[0], { name: '\u001b[2J<b>|@all', message: 'no\u001b[31m' });

  expect(formatHunt(report, describeTerminal({}, {}))).not.toContain('\u001b');
  expect(formatHuntMarkdown(report)).toContain('| ` \\u001b[2J<b>\\|@all ` ');
});

test('a search that the budget ended says so', () => {
  const tests = [{ name: 'a', file: 'a.js', verdict: 'steady', runs: 25, spent: true }];
  expect(formatHunt({ ...read(), tests }, describeTerminal({}, {}))).toContain('more orders than the budget allowed');
});

test("a file that does not load is listed with its error, not with Jest's heading", () => {
  const reason = "  ● Test suite failed to run\n\n    Cannot find module './gone'";
  const tests = [{ name: '(the file itself)', file: 'a.js', verdict: 'failing', runs: 0, reason }];
  expect(formatHunt({ ...read(), tests }, describeTerminal({}, {}))).toContain("a.js: Cannot find module './gone'");
});
