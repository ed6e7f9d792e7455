import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually, interleave, MAIN, ROOT, start, withModules, workspace } from './workspace';

/** The last reply wins, except at the address /fixed. */
const ENTRY = `import { useRef, useState } from 'react';
import { createRoot } from 'react-dom/client';
import './shelves.css';

function Shelves() {
  const [rows, setRows] = useState([]);
  const latest = useRef();
  async function open(name) {
    latest.current = name;
    const found = await (await fetch('/shelves/' + name)).json();
    if (location.pathname !== '/fixed' || latest.current === name) setRows(found);
  }
  const buttons = ['tea', 'jam'].map((name) => <button key={name} onClick={() => open(name)}>{name}</button>);
  return matchMedia('(min-width: 900px)').matches && <>{buttons}<p>{rows}</p></>;
}

const mount = () => createRoot(document.getElementById('shop')).render(<Shelves />);
mount();
`;
const HANDLERS = `export default (request) => ['all of ' + new URL(request.url).pathname];`;
const WORKER = `import { HttpResponse, http } from 'msw';
import { setupWorker } from 'msw/browser';
export const worker = setupWorker(http.get('/shelves/:name', ({ params }) => HttpResponse.json([params.name + '!'])));`;

const JEST_CONFIG = `const swc = ['@swc/jest', { jsc: { parser: { syntax: 'ecmascript', jsx: true }, transform: { react: { runtime: 'automatic' } } } }];
module.exports = { roots: ['src'], transform: { '\\\\.jsx?$': swc } };`;

function project(runner: 'jest' | 'vite', files: Record<string, string> = {}): string {
  return withModules(
    workspace({
      'package.json': JSON.stringify({
        devDependencies: runner === 'jest' ? { jest: '*' } : { vite: '*', vitest: '*' },
      }),
      ...(runner === 'jest'
        ? { 'jest.config.js': JEST_CONFIG }
        : { 'vite.config.mjs': 'export default {};', 'index.html': '<div id="shop"></div>' }),
      'src/main.jsx': ENTRY,
      'src/shelves.css': 'p { margin: 0 }',
      'src/handlers.js': HANDLERS,
      ...files,
    }),
  );
}

const roam = (cwd: string, ...args: string[]) =>
  interleave(['roam', 'src/main.jsx', '--workers', '1', ...args], { cwd });
const SERVED = ['--handlers', 'src/handlers.js'];
const read = (cwd: string, file: string) => readFileSync(join(cwd, file), 'utf8');

describe("with the project's Jest, and no index.html", () => {
  const cwd = project('jest');
  let ended: Awaited<ReturnType<typeof roam>>;
  const report = () => JSON.parse(read(cwd, 'roam.json'));

  beforeAll(async () => {
    ended = await roam(cwd, ...SERVED, '--json', 'roam.json', '--markdown', 'roam.md', '--html', 'roam.html');
  });

  test('finds the race, names its line, and exits with 1', () => {
    expect(ended.stdout).toMatch(/Stale reply.*src\/main.jsx:11.*Roamed in \d+ runs: 1 race, 0 suspects/s);
    expect(ended.stderr).toContain('Loading the app');
    expect(ended.code).toBe(1);
    expect(report()).toMatchObject({ version: 1, kind: 'roam', ok: false, findings: [{ verdict: 'race' }] });
    expect(read(cwd, 'roam.md')).toContain('| race | ` stale reply ` | ` src/main.jsx:11 ` |');
    expect(read(cwd, 'roam.html')).toContain('Roam of src/main.jsx');
  });

  test('`show` prints the stored report as the command did', async () => {
    const { stdout } = await interleave(['show', 'roam.json'], { cwd });
    expect(ended.stdout).toContain(stdout);
    expect(stdout).toContain('1 race');
  });

  test('`show --playwright` writes a test, and replaces no file but its own', async () => {
    const show = (out: string, file = 'roam.json') => interleave(['show', file, '--playwright', out], { cwd });
    const [, stored] = /In a browser: npx interleave show (\S+) --playwright/.exec(ended.stdout);
    expect([(await show('race.spec.ts')).code, (await show('race.spec.ts', stored)).code]).toEqual([0, 0]);
    expect(read(cwd, 'race.spec.ts')).toContain("network.hold('GET /shelves/");
    expect(await show('src/handlers.js')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('would overwrite'),
    });

    const findings = [{ ...report().findings[0], playwright: { obstacle: 'It needs a paused render.' } }];
    writeFileSync(join(cwd, 'other.json'), JSON.stringify({ ...report(), findings }));
    expect((await show('other.spec.ts', 'other.json')).stderr).toMatch(
      /Nothing was written.*It needs a paused render/s,
    );
    expect(existsSync(join(cwd, 'other.spec.ts'))).toBe(false);
  });

  test('the printed command replays the finding', async () => {
    const [{ replay, token }] = report().findings;
    expect(ended.stdout).toContain(`Replay: ${replay}\n`);
    const { code, stdout } = await interleave(replay.split(' ').slice(2), { cwd });
    expect([code, stdout]).toEqual([1, expect.stringContaining(token)]);
  });

  test('the script is a spec that fails as it stands', async () => {
    const spec = `/** @jest-environment ${ROOT}/dist/harness/runners/jest/environment.js */
      const { screen, simulate } = require(${JSON.stringify(ROOT)});
      jest.mock('./src/shelves.css', () => ({}));
      test('shelves', () => simulate(async (sim) => { ${report().findings[0].script} }));`;
    writeFileSync(join(cwd, 'found.test.cjs'), spec);
    const args = [
      require.resolve('jest/bin/jest'),
      '--roots=.',
      '--testRegex=found',
      `--transformIgnorePatterns=${ROOT}`,
    ];
    const { stderr } = await start(process.execPath, args, { cwd }).ended;
    expect(stderr).toMatch(/Expected substring: "all of \/shelves\/(tea|jam)"/);
  });

  test('two processes find what one does, and an accepted finding survives a move of its line', async () => {
    const accepting = await roam(cwd, ...SERVED, '--workers', '2', '--accept', '--json');
    const { findings, runs, reached } = report();
    expect(JSON.parse(accepting.stdout)).toMatchObject({ findings: [{ token: findings[0].token }], runs, reached });
    writeFileSync(join(cwd, 'src/main.jsx'), `// A new first line.\n${ENTRY}`);
    const { code, stdout } = await roam(cwd, ...SERVED);
    expect([accepting.code, code, stdout]).toEqual([0, 0, expect.stringContaining('Accepted: Race found')]);
  });
});

test("with only Vite's configuration, serves the worker that the entry starts in development, from each start", async () => {
  const starting = `if (process.env.NODE_ENV === 'development') await (await import('./worker')).worker.start();
    if (import.meta.env.VITE_SHOP === 'open') mount();`;
  const cwd = project('vite', {
    'src/worker.js': WORKER,
    'src/main.jsx': ENTRY.replace(/^mount\(\);/m, starting),
    '.env.development': 'VITE_SHOP=open',
  });
  const args = ['--start', '/fixed', '--start', 'http://localhost:5173/racy', '--json'];
  const { code, stdout } = await interleave(['roam', 'src/main.jsx', ...args], {
    cwd,
    env: { INTERLEAVE_PAGES: 'off' },
  });
  expect(JSON.parse(stdout)).toMatchObject({
    findings: [
      { start: '/racy', script: expect.stringContaining("handlers: () => import('./src/worker.js'), url: '/racy'") },
    ],
    reached: { addresses: 2 },
  });
  expect([code, existsSync(join(cwd, '.interleave'))]).toEqual([1, false]);
});

test('a request that nothing serves is named, with the remedy', async () => {
  const { code, stdout } = await roam(project('jest'));
  expect([code, stdout]).toEqual([0, expect.stringMatching(/GET \/shelves\/tea.*--handlers/)]);
});

test('an app that throws as it loads is an error that names its line', async () => {
  const { code, stderr } = await roam(project('jest', { 'src/main.jsx': '\nwindow.settings.theme;' }));
  expect([code, stderr]).toEqual([2, expect.stringMatching(/could not be roamed:.*reading 'theme'.*main.jsx:2/s)]);
});

test('Ctrl-C reports what was found, and leaves no spec behind', async () => {
  const endless = `import { existsSync, writeFileSync } from 'node:fs';
    export default (request) => {
      const isFound = existsSync('.interleave/pages');
      if (isFound && location.pathname === '/later') for (writeFileSync('busy', ''); ; );
      return [request.url];
    };`;
  const cwd = project('jest', { 'src/handlers.js': endless });
  const args = [
    MAIN,
    'roam',
    'src/main.jsx',
    ...SERVED,
    '--workers',
    '1',
    '--start',
    '/',
    '--start',
    '/later',
    '--json',
  ];
  const { child, ended } = start(process.execPath, args, { cwd, env: { INTERLEAVE_PAGES: '.interleave/pages' } });
  await eventually(() => existsSync(join(cwd, 'busy')));
  child.kill('SIGINT');
  const { code, stdout } = await ended;
  expect([code, JSON.parse(stdout)]).toMatchObject([130, { interrupted: true, findings: [{ verdict: 'race' }] }]);
  expect(readdirSync(join(cwd, '.interleave'))).toEqual(['pages']);
});

test.each([
  [['src/missing.jsx'], 'Cannot read src/missing.jsx: there is no such file'],
  [['index.html'], 'Give the file that mounts the app'],
  [['src/main.jsx', 'src/handlers.js'], 'A roam takes one entry file'],
  [['src/main.jsx', '--har', 'package.json'], 'package.json is not a HAR file'],
  [['src/main.jsx', '--value', 'Email'], 'Give a label and a text'],
  [['src/main.jsx', '--replay', 'r1.nonsense'], 'token'],
  [['src/main.jsx', '--json', 'src/handlers.js'], 'would overwrite src/handlers.js'],
])('%j is refused before any run', async (args, message) => {
  const { code, stderr } = await interleave(['roam', ...args], { cwd: project('vite') });
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(stderr).not.toContain('Loading the app');
});
