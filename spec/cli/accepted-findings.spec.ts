import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { AcceptedFindings } from '../../harness/cli/accepted-findings';
import { workspace } from './workspace';

const STORED = readFileSync(join(__dirname, '../report/formats/fixtures/accepted-findings.v1.json'), 'utf8');
const search = {
  file: 'src/search.test.jsx',
  name: 'shows the last result',
  verdict: 'race',
  cause: 'stale reply in src/Search.jsx',
};
const cart = { file: 'src/cart.test.jsx', name: 'adds twice', verdict: 'flaky' };

const open = (options = {}, text = STORED) =>
  new AcceptedFindings(options, join(workspace({ 'accepted.json': text }), 'accepted.json'));

test('an entry of version 1 covers a finding only if each field that it has agrees', () => {
  const others = [
    { verdict: 'flaky' },
    { cause: 'lost update in src/Search.jsx' },
    { name: 'other' },
    { project: 'b' },
  ];
  const findings = [search, cart, ...others.map((change) => ({ ...search, ...change }))];

  expect(open().apply(findings, () => true)).toEqual([true, true, false, false, false, false]);
});

test('an entry is out of date only if its test was examined', () => {
  const accepted = open();
  accepted.apply([], ({ name }) => name === cart.name);

  expect(accepted.save()).toEqual([expect.stringMatching(/^1 finding in .*: out of date/)]);
  expect(readFileSync(accepted.path, 'utf8')).toBe(STORED);
});

test('--accept replaces an entry that is out of date, and keeps its note', () => {
  const accepted = open({ accept: true });
  const changed = { ...search, cause: 'lost update in src/Search.jsx' };

  expect(accepted.apply([changed], () => true)).toEqual([true]);
  accepted.save();
  expect(JSON.parse(readFileSync(accepted.path, 'utf8')).accepted).toEqual([
    { ...changed, note: 'The new search replaces this one.' },
  ]);
});

test.each([
  [STORED.replace('"cause"', '"couse"'), 'there is no such field'],
  [STORED.replace('"version": 1', '"version": 2'), 'is of a newer format'],
  [STORED.slice(0, 100), 'is cut short'],
])('a damaged file is refused, even with --accept: %#', (text, message) => {
  expect(() => open({ accept: true }, text)).toThrow(message);
});
