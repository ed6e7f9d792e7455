// The changes in React's upgrade guides and changelogs. The title of each test in the fixtures starts with its cause.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, workspace } from '../../cli/workspace';
import { project, upgrade } from './upgrade';

const place = { cwd: join(__dirname, 'fixtures/guides') };
const ONCE = ['--reruns', '0'];
const read = (path: string): string => readFileSync(join(ROOT, path), 'utf8');

test.each([17, 18, 19])('each change in React %i gets its cause', async (major) => {
  const { report } = await upgrade(`${major - 1}`, `${major}`, [`to${major}`, ...ONCE], place);
  expect(report.tests.length).toBeGreaterThan(25);
  expect(report.tests.map(({ name, cause }) => [name, cause])).toEqual(
    report.tests.map(({ name }) => [name, name.trim().split(' | ')[0]]),
  );
});

test("Vitest's failures name the same causes", async () => {
  const pattern = 'StrictMode|another order|hydration|typeof|words|internals|useId|cause unknown|ordinary prop|px';
  const { report } = await upgrade('18', '19', ['to19', '-t', pattern, ...ONCE], place, 'vitest');
  expect(report.tests.length).toBeGreaterThan(15);
  expect(report.tests.map(({ cause }) => cause)).toEqual(report.tests.map(({ name }) => name.split(' | ')[0]));
});

test('every cause in the table of the docs has a spec', () => {
  const specs = ['causes.spec.ts', ...[17, 18, 19].map((major) => `fixtures/guides/to${major}.test.jsx`)]
    .map((name) => read(`spec/suite/upgrade/${name}`))
    .join();
  const causes = read('docs/react-changes.md').match(/(?<=\| `)[^`|]+(?=` +\|$)/gm) ?? [];
  expect(causes.length).toBeGreaterThan(70);
  expect(causes.filter((cause) => !specs.includes(cause))).toEqual([]);
});

test("an unknown cause comes with the failure's diff, and the Markdown holds both sides", async () => {
  const cwd = project({
    'a.test.js': `const React = require('react');
      const { render } = require('@testing-library/react');
      const major = parseInt(React.version);
      test('list', () => expect([...Array(40).fill('shared'), 'React ' + major]).toEqual([...Array(40).fill('shared'), 'React 18']));
      test('number', () => expect(major).toBe(18));
      test('page', () => void render(React.createElement(() => 'on React ' + major)));`,
  });
  const file = join(workspace(), 'summary.md');
  const { stdout } = await upgrade('18', '19', ['--markdown', file, ...ONCE], { cwd });
  const markdown = readFileSync(file, 'utf8');
  for (const text of [stdout, markdown]) {
    expect(text).toMatch(/- +"React 18",\n +\+ +"React 19",/);
    expect(text).toMatch(/Expected: 18\n +Received: 19/);
    expect(text).not.toMatch(/at .*a\.test\.js/);
  }
  expect(markdown).toContain('| ` page: <div>on React 18</div> ` | ` page: <div>on React 19</div> ` |');
});

test('a run in which no test could be compared has exit code 2', async () => {
  const cwd = project({ 'a.test.js': "test('fails', () => expect(1).toBe(2));" });
  const { code, stdout } = await upgrade('18', '19', [], { cwd });
  expect(stdout).toContain('nothing was compared');
  expect(code).toBe(2);
});
