import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const ROOT = join(__dirname, '../..');
const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter(
  (page) => page.endsWith('.md') && read(page).includes('npx interleave'),
);

// Without the install, npx offers to download an unrelated package that is named `interleave`.
test.each(PAGES)('%s has the install line before its first npx interleave', (page) => {
  const [before] = read(page).split('npx interleave');
  expect(before).toContain('npm install --save-dev react-interleave');
});
