import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { interleave, ROOT, start, workspace } from './workspace';

const manifest = (fields: object): string => JSON.stringify({ private: true, ...fields });
const JEST = { devDependencies: { jest: '*' } };
const VITEST = { type: 'module', devDependencies: { vitest: '*' } };
const SWC = { '\\.tsx$': ['@swc/jest', { jsc: { parser: { syntax: 'typescript', tsx: true } } }] };

/** A project that has the checkout as its react-interleave, and the checkout's other packages. */
function project(files: Record<string, string>): string {
  const root = workspace({ ...files, 'node_modules/.keep': '' });
  for (const name of readdirSync(join(ROOT, 'node_modules')).filter((each) => !/^\.(?!bin)/.test(each))) {
    symlinkSync(join(ROOT, 'node_modules', name), join(root, 'node_modules', name), 'junction');
  }
  symlinkSync(ROOT, join(root, 'node_modules/react-interleave'), 'junction');
  return root;
}

function runAdvised(cwd: string, stdout: string) {
  const [program = '', ...args] = /Run the spec with: (.*)/.exec(stdout)?.[1]?.split(' ') ?? [];
  return start(program, args, { cwd, env: { NO_COLOR: '1' } }).ended;
}

test.each([
  ['Jest and nothing else', { 'package.json': manifest(JEST) }, ['jest.config.cjs', 'interleave.test.js']],
  [
    'a configuration of Jest that looks only for specs in TypeScript',
    {
      'package.json': manifest({ ...JEST, jest: { testMatch: ['**/app/*.spec.tsx'], transform: SWC } }),
      'app/other.spec.tsx': "test.todo('another');",
    },
    ['app/interleave.spec.tsx'],
  ],
  [
    'Vitest and a configuration of Vite',
    { 'package.json': manifest(VITEST), 'vite.config.ts': 'export default async () => ({});', 'src/app.js': '' },
    ['vitest.config.mjs', 'src/interleave.test.jsx'],
  ],
  [
    'a configuration of Vitest',
    { 'package.json': manifest(VITEST), 'vitest.config.js': "export default { test: { environment: 'node' } };" },
    ['vitest.interleave.config.js', 'first.interleave.jsx'],
  ],
])('with %s, it adds a spec that passes and changes no file', async (_, files: Record<string, string>, created) => {
  const cwd = project(files);
  const { code, stdout } = await interleave(['init'], { cwd });
  expect([code, stdout.match(/(?<=^Created ).*/gm)]).toEqual([0, created]);
  for (const [name, text] of Object.entries(files)) expect(readFileSync(join(cwd, name), 'utf8')).toBe(text);
  const ran = await runAdvised(cwd, stdout);
  expect(ran.stdout + ran.stderr).toMatch(/Tests:? .*1 passed/);
  expect(ran.code).toBe(0);
});

const IN_NODE = "test('has no window', () => expect(typeof window).toBe('undefined'));";
const VITEST_IN_NODE = `import { expect, test } from 'vitest';\n${IN_NODE}`;
const vite = (test: object): string => `export default ${JSON.stringify({ test })};`;

test.each([
  ['Vitest with no configuration', VITEST, { 'src/a.test.js': VITEST_IN_NODE }],
  [
    "an environment and a pattern in Vite's configuration",
    VITEST,
    {
      'vite.config.js': vite({ environment: './dom.js', include: ['test/**/*.{js,jsx}'] }),
      'dom.js':
        "export default { name: 'own', viteEnvironment: 'ssr', setup() { globalThis.own = true; return { teardown() {} }; } };",
      'test/a.test.js':
        "import { expect, test } from 'vitest';\ntest('is in its own', () => expect(globalThis.own).toBe(true));",
    },
  ],
  [
    "Vitest's projects",
    VITEST,
    { 'vitest.config.js': vite({ projects: [{ test: { include: ['a.check.js'] } }] }), 'a.check.js': VITEST_IN_NODE },
  ],
  ['Jest, and a test that is only named test.js', JEST, { 'e2e/test.js': IN_NODE }],
])('with %s, the existing test runs as before', async (_, fields, files) => {
  const cwd = project({ 'package.json': manifest(fields), ...files });
  const { stdout } = await interleave(['init'], { cwd });
  const [usual, advised] = await Promise.all([
    runAdvised(cwd, `Run the spec with: npx ${fields === JEST ? 'jest e2e' : 'vitest run'}`),
    runAdvised(cwd, stdout),
  ]);
  expect(usual.stdout + usual.stderr).toMatch(/Tests:? +1 passed/);
  expect([usual.code, advised.code]).toEqual([0, 0]);
});

test('the spec finds the race that its comment offers, and a second init keeps that edit', async () => {
  const cwd = project({ 'package.json': manifest(JEST) });
  const { stdout } = await interleave(['init'], { cwd });
  const spec = join(cwd, 'interleave.test.js');
  const edited = readFileSync(spec, 'utf8').replace('if (current) ', '');
  writeFileSync(spec, edited);
  expect((await interleave(['init'], { cwd })).stdout).toMatch(/^Kept interleave.test.js, which exists\n\nRun/);
  expect(readFileSync(spec, 'utf8')).toBe(edited);
  expect((await runAdvised(cwd, stdout)).stderr).toContain('Race found');
});

test('--runner chooses, and package.json may start with a byte-order mark', async () => {
  const cwd = workspace({ 'package.json': `\uFEFF${manifest(JEST)}` });
  expect((await interleave(['init', '--runner', 'vitest'], { cwd })).stdout).toContain('Created vitest.config.mjs');
});

test.each([
  [{}, /Cannot read .*package.json \(ENOENT\)/],
  [{ 'package.json': '{' }, /package.json is not JSON/],
  [{ 'package.json': manifest({ devDependencies: { vite: '*' } }) }, /neither .* --save-dev vitest/],
  [{ 'package.json': manifest({ devDependencies: { jest: '*', vitest: '*' } }) }, /both .* --runner/],
])('in %j it says what is wrong and writes nothing', async (files, message) => {
  const cwd = workspace(files);
  const { code, stderr } = await interleave(['init'], { cwd });
  expect(stderr).toMatch(message);
  expect([code, readdirSync(cwd)]).toEqual([2, Object.keys(files)]);
});
