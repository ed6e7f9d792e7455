// Runs each block of the manual that is a whole spec: one of `tsx` or `jsx` that starts with `import`.
// `<!-- targets: 16,17 -->` on the line before it names its targets. If the next block follows
// `<!-- fails with -->`, its test must fail, and on React 19 with exactly that text. The recipes need further packages, and
// `spec/package/libraries.install.ts` runs them.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { target } from 'react-interleave';

const ROOT = join(__dirname, '../..');
const PAGES = ['README.md', 'CONTRIBUTING.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)];
const EXAMPLE =
  /(?:<!-- targets: (.*) -->\n+)?```[tj]sx\n(import [\s\S]*?)```(?:(?:(?!```)[\s\S])*<!-- fails with -->\n+```text\n([\s\S]*?)```)?/g;
// A report names the lines of an example and shows them, so each one is loaded from a file of its own.
const FOLDER = `.interleave/examples/${target.name}`;

const read = (page) => readFileSync(join(ROOT, page), 'utf8').replaceAll('\r\n', '\n');
/** The name of a failure's page depends on where the test file is. */
const stable = (text) =>
  `${stripVTControlCharacters(text)
    .replace(/^Timeline: \S+\.html$/m, 'Timeline: .interleave/….html')
    .replace(/(?<=interleave show )\S+\.json/, '.interleave/….json')
    .replace(new RegExp(`${FOLDER}/[^/]*/`, 'g'), '')
    .trimEnd()}\n`;

const jestsTest = test;

function mustFail(page, output) {
  return (title, body) =>
    jestsTest(title, async () => {
      const { message } = await body().then(
        () => ({ message: 'It passed.' }),
        (error) => error,
      );
      if (target.name !== '19') expect(message.split(' ', 2)).toEqual(output.split(' ', 2));
      else if (process.env.UPDATE_DOCS)
        writeFileSync(
          join(ROOT, page),
          read(page).replace(output, () => stable(message)),
        );
      else expect(stable(message)).toBe(output);
    });
}

for (const page of PAGES.filter((name) => name.endsWith('.md'))) {
  for (const [index, [, targets = '18,19', source, output]] of [...read(page).matchAll(EXAMPLE)].entries()) {
    if (!targets.split(/, ?/).includes(target.name)) continue;
    describe(`${page}, example ${index + 1}:`, () => {
      const file = join(ROOT, FOLDER, `${basename(page, '.md')}-${index + 1}`, 'example.test.tsx');
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, source);
      globalThis.test = output ? mustFail(page, output) : jestsTest;
      require(file);
      globalThis.test = jestsTest;
    });
  }
}

test('the README has examples that are run, and the manual has failures that are compared', () => {
  expect([...read('README.md').matchAll(EXAMPLE)]).not.toEqual([]);
  expect([...read('docs/diagnosis.md').matchAll(EXAMPLE)].some(([, , , output]) => output)).toBe(true);
});
