import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium, type Page } from 'playwright-core';
import { editBetween } from '../../../harness/trace/pages';
import type { Trace } from '../../../harness/trace/types';
import { interleave, start, workspace } from '../../cli/workspace';

const stored = (name: string) =>
  JSON.parse(readFileSync(join(__dirname, `../formats/fixtures/${name}.v1.json`), 'utf8'));

let browser: Browser;
/** What the page asked for beyond itself, and whatever it threw or had refused. */
let trouble: string[];

beforeAll(async () => {
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM || '/usr/bin/chromium' });
});
afterAll(() => browser.close());

async function show(saved: unknown, options: Parameters<Browser['newPage']>[0] = {}): Promise<Page> {
  const cwd = workspace();
  writeFileSync(join(cwd, 'saved.json'), JSON.stringify(saved));
  expect(await interleave(['show', 'saved.json', '--html', 'page.html'], { cwd })).toMatchObject({ code: 0 });
  return open(join(cwd, 'page.html'), options);
}

async function open(file: string, options: Parameters<Browser['newPage']>[0] = {}): Promise<Page> {
  const address = pathToFileURL(file).href;
  const page = await browser.newPage({ offline: true, ...options });
  trouble = [];
  page.on('request', (request) => request.url() === address || trouble.push(request.url()));
  page.on('pageerror', (error) => trouble.push(error.message));
  page.on('console', (message) => trouble.push(message.text()));
  await page.goto(address);
  return page;
}

/** A commit of each page, in a move of its own. */
function traceOf(pages: string[], name = 'App'): Trace {
  return {
    ...stored('trace'),
    moves: pages.map((_, atMs) => ({ atMs, actor: atMs % 2 ? 'timers' : 'user', label: `${name} ${atMs}` })),
    renders: pages.map((_, move) => ({
      move,
      order: 2 * move,
      component: name,
      causes: ['parent'],
      changedProps: [name],
      committed: true,
    })),
    commits: pages.map((page, move) => ({
      move,
      order: 2 * move + 1,
      components: [name],
      text: page,
      page: editBetween(pages[move - 1] ?? '', page),
    })),
    effects: [],
    requests: [],
  };
}

const selected = (page: Page): Promise<string[]> => page.locator('[aria-selected]').allTextContents();
const previews = (page: Page): Promise<unknown[]> =>
  page.locator('.preview > div').evaluateAll((hosts) => hosts.map((host) => host.shadowRoot?.textContent));

test('a race opens at its first marked move, and the keyboard steps through it', async () => {
  const trace: Trace = stored('trace');
  const marked = trace.moves.flatMap(({ actor }, move) => (actor === 'network' ? [move] : []));
  const page = await show({ trace, marked, report: 'Race found.\n\n  Expected: 1' });
  expect(await page.locator('h1').innerText()).toBe('Race found.');
  expect(await page.locator('.head .cell').allTextContents()).toEqual(['user', 'network', 'React']);
  expect(await page.locator('.marked').count()).toBe(2);
  expect(await selected(page)).toEqual([expect.stringContaining('search#1 answered')]);
  await page.keyboard.press('ArrowDown');
  expect(await previews(page)).toEqual(['Café a result']);
  expect(await page.locator('.renders li').allTextContents()).toEqual(['Search state', 'Results props: items']);
  await page.keyboard.press('m');
  expect(await selected(page)).toEqual([expect.stringContaining('search#2 answered')]);
  await page.keyboard.press('ArrowRight');
  expect(await previews(page)).toEqual(['Café ab result']);
  await page.keyboard.press('Home');
  expect(await page.locator('.position').innerText()).toBe('Before the first commit');
  expect(trouble).toEqual([]);
});

test('a race shows the passing run beside the failing one, from where they part, with fields and code frame', async () => {
  const folder = workspace();
  const jest = [require.resolve('jest/bin/jest'), '--config', join(__dirname, 'fixtures/jest.config.js')];
  await start(process.execPath, jest, { env: { INTERLEAVE_PAGES: folder } }).ended;
  const page = await open(join(folder, readdirSync(folder)[0]));
  const fields = () => page.locator('.preview :is(select, input)').evaluateAll((all) => all.map((it) => it.value));

  expect(await page.locator('.outcome h3').allTextContents()).toEqual([
    'The order that passes',
    expect.stringContaining('The order that fails'),
  ]);
  expect(await selected(page)).toEqual([
    expect.stringContaining('rateOf#1 answered'),
    expect.stringContaining('click "Country"'),
  ]);
  await page.keyboard.press('End');
  expect(await fields()).toEqual(['DE', '19%', 'DE', '20%']);
  const told = await page.locator('.diagnosis').innerText();
  expect(told).toMatch(/^Stale reply: .*vat\.fixture\.jsx:8\n.*> 8 \| .*<\/pre><img src="x"/s);
  expect([await page.locator('img').count(), trouble]).toEqual([0, []]);
});

test('at 5,000 moves, any commit shows its own page, and its row is in view', async () => {
  const page = await show(traceOf(Array.from({ length: 5000 }, (_, count) => `<p>${count}</p>`)));
  for (const [key, count] of [
    ['End', 4999],
    ['PageUp', 4979],
    ['ArrowLeft', 4978],
    ['Home', 0],
  ] as const) {
    await page.keyboard.press(key);
    expect(await previews(page)).toEqual([String(count)]);
    await page.waitForFunction(() => {
      const { x = 0, y = 0 } = document.querySelector('[aria-selected]')?.getBoundingClientRect() ?? {};
      return document.elementFromPoint(x + 5, y + 5)?.closest('[aria-selected]');
    });
  }
});

test('an upgrade shows two targets side by side, and filters by verdict', async () => {
  const page = await show(stored('report'));
  const listed = (): Promise<string[]> => page.locator('.tests .verdict').allTextContents();
  expect(await listed()).toEqual(['broken', 'changed']);
  await page.keyboard.press('n');
  expect(await page.locator('.outcome h3').allTextContents()).toEqual(['React 17.0.2', 'React 18.3.1']);
  expect(await previews(page)).toEqual(['Ada…', 'Ada']);
  await page.keyboard.press('s');
  await page.keyboard.press('ArrowRight');
  expect(await previews(page)).toEqual(['Ada', 'Ada']);
  await page.getByLabel('changed 1').uncheck();
  await page.getByLabel('same 1').check();
  expect(await listed()).toEqual(['broken', 'same']);
  await page.getByRole('searchbox').pressSequentially('counter');
  expect(await listed()).toEqual(['same']);
  expect(trouble).toEqual([]);
});

test('follows the light or dark setting', async () => {
  const page = await show(stored('trace'), { colorScheme: 'dark' });
  const background = (): Promise<string> => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  expect(await background()).toBe('rgb(20, 23, 28)');
  await page.emulateMedia({ colorScheme: 'light' });
  expect(await background()).toBe('rgb(255, 255, 255)');
});

test("nothing in a trace runs or loads, even with the page's policy turned off", async () => {
  const run = "console.log('ran')";
  const markup = [
    `</script></title><script>${run}</script><img src="a.png" onerror="${run}" alt="cat">`,
    `<svg onload="${run}"><image href="b.png"/></svg><iframe src="c.html"></iframe><object data="d"></object>`,
    '<link rel="stylesheet" href="e.css"><style>@import "f.css";</style><meta http-equiv="refresh" content="0;url=g">',
    `<p style="background: url(h.png)" onclick="${run}">text</p><input type="image" src="i.png" autofocus onfocus="${run}">`,
    `<form action="j"><input name="childNodes"><input name="localName"><a href="javascript:${run}">link</a></form>`,
  ].join('');
  const page = await show({ trace: traceOf([markup], markup), report: `${markup}\n${markup}` }, { bypassCSP: true });
  await page.locator('.preview').click();
  expect(await previews(page)).toEqual(['[img: cat][svg][iframe][object]textlink']);
  expect(await page.locator('h1').textContent()).toBe(markup);
  expect(await page.locator('[src], [href], [onclick], [onfocus]').count()).toBe(0);
  expect(trouble).toEqual([]);
});
