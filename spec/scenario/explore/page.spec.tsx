import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { check, explore } from 'react-interleave';
import { typeahead } from './apps';

const reportOf = () => explore(typeahead('ab')).catch((error) => error.message);
let folder = '';

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'interleave-pages-'));
  process.env.INTERLEAVE_PAGES = folder;
});

afterEach(() => {
  delete process.env.INTERLEAVE_PAGES;
  rmSync(folder, { recursive: true });
});

test('a failed explore writes one page, named after ../this test, and prints its path', async () => {
  await check(typeahead('ab'));
  expect(readdirSync(folder)).toEqual([]);
  await reportOf();
  const [, path] = /^Timeline: (.*)\nAs a fixed script/m.exec(await reportOf());
  expect(readdirSync(folder).map((name) => join(folder, name))).toEqual([path]);
  expect(path).toMatch(/a-failed-explore-writes-one-page-named-after-this-test[\w-]*\.html$/);
  expect(readFileSync(path, 'utf8')).toContain('search#2 was answered before search#1');
});

test('a page that cannot be written, or is turned off, does not hide the race', async () => {
  process.env.INTERLEAVE_PAGES = join(folder, 'file');
  writeFileSync(process.env.INTERLEAVE_PAGES, '');
  expect(await reportOf()).toMatch(/^Race found[\s\S]*No page was written: Cannot write/);
  process.env.INTERLEAVE_PAGES = 'off';
  expect(await reportOf()).toMatch(/^Race found[\s\S]*INTERLEAVE_REPLAY=\S+\nAs a fixed script/);
});
