// Chromium, and a tab in which cases are played.
import { execFileSync } from 'node:child_process';
import { chromium } from 'playwright-core';
import { start } from './probe.mjs';
import { startServer } from './server.mjs';
import { STEPS } from './steps.mjs';

const QUIET_MS = 50;
const PLANS_PER_PAGE = 50;

export function launch() {
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync('which', ['chromium']).toString().trim(),
    args: [
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-gpu',
      '--disable-quic',
      '--disable-sync',
      '--no-first-run',
      '--no-proxy-server',
      '--touch-events=enabled',
    ],
  });
}

export async function openTab(browser, script) {
  const server = await startServer(script);
  const context = await browser.newContext({ viewport: { width: 800, height: 600 } });
  const page = await context.newPage();
  const devTools = await context.newCDPSession(page);
  let other;
  let plays = 0;
  async function cover() {
    // Playwright keeps each page in front. Only its own session can undo that, and no public call reaches it.
    const { _client: session } = page._connection.toImpl(page).delegate._mainFrameSession;
    await session.send('Emulation.setFocusEmulationEnabled', { enabled: false });
    await (other ??= await context.newPage()).bringToFront();
  }
  const tab = { page, devTools, server, cover };

  async function load(origin = server.origin) {
    if (other) await page.bringToFront();
    await page.mouse.move(-1, -1);
    await page.goto('about:blank');
    server.reset();
    await page.goto(origin);
    await devTools.send('Page.resetNavigationHistory');
    // After the content: Chromium repeats `pointerover` without end if the page is replaced under the mouse.
    await page.mouse.move(790, 590);
  }

  async function perform(idOrPlan, steps) {
    await page.evaluate(start, idOrPlan);
    const observations = [];
    for (const [kind, ...args] of [['mount'], ...steps]) {
      await (server.steps[kind] ? server.steps[kind](...args) : STEPS[kind](tab, ...args));
      observations.push(await page.evaluate((ms) => window.probe.observe(ms), QUIET_MS));
    }
    return observations;
  }

  return {
    async cases() {
      await load();
      return page.evaluate(() => Object.entries(window.cases).map(([id, { since, steps }]) => ({ id, since, steps })));
    },
    async play(id, steps) {
      // A new name for the same server has no image in the cache. To clear that would clear the other tabs' too.
      const hasImages = steps.some(([kind]) => kind === 'image');
      await load(hasImages ? server.origin.replace('127.0.0.1', `play${++plays}.localhost`) : undefined);
      return perform(id, steps);
    },
    /** A generated app cleans up after itself, so many share a page: a load costs more than a play. */
    async playPlan(plan) {
      if (plays++ % PLANS_PER_PAGE === 0) await load();
      const observations = await perform(plan, plan.steps);
      if (await page.evaluate(() => window.probe.clear())) await page.bringToFront();
      await devTools.send('Page.resetNavigationHistory');
      await page.mouse.move(790, 590);
      return observations;
    },
    async close() {
      await context.close();
      server.close();
    },
  };
}
