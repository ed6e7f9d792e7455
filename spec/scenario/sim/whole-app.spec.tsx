import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { simulate } from 'react-interleave';
import { failureOf } from '../../support';

const htmlFile = join(__dirname, 'fixtures/whole-app/index.html');
const loadEntry = () => require('./fixtures/whole-app/main');
const pageText = () => document.body.textContent.trim();

const directory = mkdtempSync(join(tmpdir(), 'interleave-spec-'));
mkdirSync(join(directory, 'node_modules'));
afterAll(() => rmSync(directory, { recursive: true }));

/** Writes a package, and gives the path to require it by. */
function writePackage(name, source) {
  const path = join(directory, 'node_modules', `${name}.js`);
  writeFileSync(path, source);
  return path;
}

describe('sim.loadApp', () => {
  test('loads the entry anew in each run, on its own page, and serves the handlers of its worker', async () => {
    for (let run = 0; run < 2; run++) {
      await simulate(async (sim) => {
        await sim.loadApp(loadEntry, { htmlFile, url: '/start' });
        expect(sim.pending()).toEqual(['GET /visits#1']);
        await sim.settle();
        expect(pageText()).toBe('1 visits to /start of the shop');
        expect([document.title, document.documentElement.lang]).toEqual(['Visits', 'nb']);
      });
      expect([document.body.innerHTML, document.title, location.pathname]).toEqual(['', '', '/']);
    }
  });

  const answer = () => ({ visits: 7 });
  test.each([
    ['handlers', { handlers: [answer] }],
    ['its default', { default: answer }],
    ['a worker', { worker: { listHandlers: () => [answer] } }],
    ['module.exports', [answer]],
  ])('a module that exports its handlers as %s goes before the worker', (_, module) =>
    simulate(async (sim) => {
      await sim.loadApp(loadEntry, { handlers: async () => module });
      await sim.settle();
      expect(pageText()).toMatch(/^7 visits/);
    }),
  );

  test('an entry may wait for a reply before it has loaded', () =>
    simulate(async (sim) => {
      sim.http(() => 'settings');
      await sim.loadApp(async () => document.body.append(await (await fetch('/settings')).text()));
      expect(pageText()).toBe('settings');
    }));

  test.each([
    [() => JSON.parse('{'), {}, /JSON/],
    [() => new Promise(() => {}), {}, /never finished loading/],
    [() => {}, { handlers: () => ({ routes: [] }) }, /exports routes, but no handlers/],
    [() => {}, { htmlFile: 'missing.html' }, /Cannot read missing.html: there is no such file/],
    [() => {}, { url: 'https://other.test/' }, /an address on http:\/\/localhost, for url/],
    ['./main', {}, /needs a function such as/],
  ])('what cannot load fails the run with its cause: %#', async (load, options, message) => {
    expect((await failureOf((sim) => sim.loadApp(load, options))).message).toMatch(message);
  });
});

describe('sim.wholeApp', () => {
  test.each([
    ['(min-width: 1200px)', true],
    ['(max-width:599.95px)', false],
    ['screen and (min-width: 48em) and (max-width: 100em)', true],
    ['(400px <= width < 900px)', false],
    ['(width >= 64rem)', true],
    ['not all and (min-width: 640px)', false],
    ['print, (orientation: landscape)', true],
    ['print', false],
    ['(prefers-color-scheme: dark)', false],
    ['(prefers-reduced-motion)', false],
    ['(hover: hover) and (not (pointer: coarse))', true],
    ['((max-width: 10px) or (min-aspect-ratio: 4/3))', true],
    ['(-webkit-min-device-pixel-ratio: 2)', false],
    ['(no-such-feature: 1)', false],
  ])('%s on a desktop is %s', (query, matches) =>
    simulate((sim) => {
      sim.wholeApp();
      expect(matchMedia(query).matches).toBe(matches);
    }),
  );

  test('gives the window what apps use as they start, for that run alone', async () => {
    await simulate(
      async (sim) => {
        sim.wholeApp();
        await navigator.clipboard.writeText('copied');
        expect(await navigator.clipboard.readText()).toBe('copied');
        expect(await Notification.requestPermission()).toBe('default');
        expect([confirm('Delete?'), document.execCommand('copy'), alert('Done')]).toEqual([true, true, undefined]);
        expect(document.createElement('canvas').getContext('2d')).toBeNull();
        expect([':r1:', '1a', '-'].map(CSS.escape)).toEqual(['\\:r1\\:', '\\31 a', '\\-']);
      },
      { failOn: ['error', 'warning'] },
    );
    await simulate(() => {
      const parts = [window.matchMedia, window.Notification, navigator.clipboard, document.execCommand];
      expect(parts.filter(Boolean)).toEqual([]);
      expect(innerWidth).toBe(1024);
    });
  });

  test("leaves the project's own in place", () =>
    simulate((sim) => {
      Object.assign(window, { matchMedia: () => 'own', confirm: () => false });
      sim.wholeApp();
      expect([matchMedia('screen'), confirm('Delete?')]).toEqual(['own', false]);
    }));

  test('a WebSocket that nothing serves opens and stays silent', () =>
    simulate(async (sim) => {
      sim.wholeApp();
      const socket = new WebSocket('ws://localhost/stream');
      await sim.settle();
      expect(socket.readyState).toBe(WebSocket.OPEN);
    }));

  test("a fake server's ids do not depend on what the app has drawn, and differ between requests", async () => {
    async function idsAfter(draws) {
      const ids = [];
      await simulate(async (sim) => {
        sim.wholeApp();
        sim.http(async (request) => ({ text: await request.text(), id: crypto.randomUUID() }));
        const create = async () => ids.push((await (await fetch('/notes', { method: 'POST', body: 'a' })).json()).id);
        await sim.run('create two', () => void [create(), Array.from({ length: draws }, Math.random), create()]);
        await sim.settle();
      });
      return ids;
    }
    const ids = await idsAfter(0);
    expect(new Set(ids).size).toBe(2);
    expect(await idsAfter(3)).toEqual(ids);
  });

  test('a package that draws a number as it loads does not change what the app draws', async () => {
    const path = writePackage('draws', 'const key = Math.random(); exports.draw = () => Math.random();');
    const drawn = [];
    for (let run = 0; run < 2; run++) {
      await simulate((sim) => {
        sim.wholeApp();
        drawn.push(require(path).draw());
      });
    }
    expect(drawn[1]).toBe(drawn[0]);
  });
});

describe('what a package puts into the head', () => {
  afterEach(() => document.head.replaceChildren());
  const INSERT_SHEET = `exports.style = (name, css) => {
    const sheet = document.createElement('style');
    sheet.setAttribute(name, '');
    sheet.textContent = css;
    document.head.append(sheet);
  };`;

  test('stays if the package inserted it as it loaded, and goes if it did so for the app', async () => {
    const path = writePackage(
      'inserts',
      `const point = document.head.appendChild(document.createElement('meta'));
      exports.addTitle = () => document.head.insertBefore(document.createElement('title'), point);`,
    );
    for (let run = 0; run < 2; run++) await simulate(() => require(path).addTitle());
    expect(document.head.innerHTML).toBe('<meta>');
  });

  test('goes if the next run loads the package anew, and stays if that was loaded outside', async () => {
    const [inside, outside] = ['inside', 'outside'].map((name) => writePackage(name, INSERT_SHEET));
    const { style } = require(outside);
    await simulate((sim) => {
      sim.fresh(() => require(inside)).style('data-styled', 'a {}');
      style('data-styled', 'b {}');
    });
    expect(document.head.textContent).toBe('b {}');
  });

  test('is there once if each run inserts the same rule', async () => {
    const { style } = require(writePackage('repeats', INSERT_SHEET));
    for (const css of ['a {}', 'b {}', 'a {}']) await simulate(() => style('data-emotion', css));
    expect(document.head.textContent).toBe('b {}a {}');
  });
});
