// From a browser and back: a recording of the demo app is roamed, and its finding runs in Chromium as a Playwright test.
import { symlinkSync, writeFileSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { stripVTControlCharacters } from 'node:util';
import { buildSync } from 'esbuild';
import { chromium } from 'playwright-core';
import { version } from 'playwright-core/package.json';
import { ensurePackages } from '../../harness/runners/targets/install';
import { PACKAGES } from '../../scenarios/demo/libraries';
import { createServer as createApi } from '../../scenarios/demo/server';
import { interleave, ROOT, start, withModules, workspace } from './workspace';

const executablePath = process.env.CHROMIUM || '/usr/bin/chromium';
// Twenty tests run in a browser, on a machine of any speed.
jest.setTimeout(900_000);

const servers: Server[] = [];
afterAll(() => {
  for (const server of servers) server.close().closeAllConnections();
});

function bundle(isFixed: boolean, options: object = {}): string {
  const contents = `import * as query from '@tanstack/react-query';
    import * as router from 'react-router';
    import { createRoot } from 'react-dom/client';
    import { createApp } from './scenarios/demo/app';
    createRoot(document.getElementById('root')).render(createApp({ ...query, ...router }, ${isFixed}));`;
  const nodePaths = [ensurePackages(PACKAGES), ROOT].map((folder) => join(folder, 'node_modules'));
  const stdin = { contents, resolveDir: ROOT };
  return buildSync({ stdin, nodePaths, bundle: true, write: false, logLevel: 'error', ...options }).outputFiles[0].text;
}

/** Serves the app on the loopback address, with new data for each load of its page. */
async function serve(isFixed: boolean): Promise<string> {
  const script = bundle(isFixed);
  let api = createApi();
  const server = createServer(async (request, response) => {
    const { url, method } = request;
    const send = (type: string, content: string) => response.setHeader('content-type', type).end(content);
    if (url === '/app.js') return send('text/javascript', script);
    if (url.startsWith('/api/')) {
      const body = (await text(request)) || undefined;
      return send('application/json', JSON.stringify(await api(new Request(`http://app${url}`, { method, body }))));
    }
    if (url !== '/favicon.ico') api = createApi();
    send('text/html', '<div id="root"></div><script src="/app.js"></script>');
  });
  servers.push(server);
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

async function record(address: string, path: string): Promise<void> {
  const browser = await chromium.launch({ executablePath });
  try {
    const context = await browser.newContext({ recordHar: { path } });
    const page = await context.newPage();
    await page.goto(address);
    await page.getByRole('link', { name: 'Garden' }).click();
    for (const title of ['Rake the leaves', 'Sow the beans']) {
      await page.getByRole('button', { name: 'New task' }).click();
      await page.getByLabel('Title').fill(title);
      await page.getByRole('button', { name: 'Save' }).click();
      await page.getByRole('dialog').waitFor({ state: 'detached' });
    }
    await context.close();
  } finally {
    await browser.close();
  }
}

test('a finding from a HAR file fails in Chromium on the racy app and passes on the mended one, ten times of ten', async () => {
  const [racy, fixed] = [await serve(false), await serve(true)];
  const cwd = withModules(
    workspace({
      'package.json': JSON.stringify({ devDependencies: { jest: '*' }, jest: { transform: {} } }),
      'main.js': bundle(false, { format: 'cjs', external: ['react', 'react-dom'] }),
    }),
  );
  await record(racy, join(cwd, 'visit.har'));
  const roamed = await interleave(['roam', 'main.js', '--har', 'visit.har', '--workers', '1'], { cwd });
  expect(roamed).toMatchObject({ code: 1, stdout: expect.stringContaining('1 race') });

  const tests = workspace();
  const [, stored] = /In a browser: npx interleave show (\S+) --playwright/.exec(roamed.stdout);
  expect(await interleave(['show', stored, '--playwright', join(tests, 'race.spec.ts')], { cwd })).toMatchObject({
    code: 0,
  });
  symlinkSync(
    join(ensurePackages({ '@playwright/test': version }), 'node_modules'),
    join(tests, 'node_modules'),
    'junction',
  );
  const projects = Object.entries({ racy, fixed }).map(([name, baseURL]) => ({ name, use: { baseURL } }));
  const config = { projects, workers: 1, repeatEach: 10, reporter: 'json', use: { launchOptions: { executablePath } } };
  writeFileSync(join(tests, 'playwright.config.js'), `module.exports = ${JSON.stringify(config)};`);
  const { stdout } = await start(process.execPath, ['node_modules/@playwright/test/cli.js', 'test'], { cwd: tests })
    .ended;

  const runs = JSON.parse(stdout).suites.flatMap(({ specs }) => specs.flatMap((spec) => spec.tests));
  const endings = (project: string) =>
    runs
      .filter(({ projectName }) => projectName === project)
      .map(({ results }) => stripVTControlCharacters(results[0].error?.snippet ?? results[0].status));
  expect({ racy: endings('racy'), fixed: endings('fixed') }).toEqual({
    racy: Array(10).fill(expect.stringMatching(/^> .*network\.count/m)),
    fixed: Array(10).fill('passed'),
  });
});
