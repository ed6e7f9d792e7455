// The steps of a case, in Chromium. Each gets the tab, then its arguments. `conformance.cjs` has the same on the loop.
const KEY_MS = 20;

function centre(page, selector) {
  return page.evaluate((s) => {
    const box = document.querySelector(s).getBoundingClientRect();
    return [box.x + box.width / 2, box.y + box.height / 2];
  }, selector);
}

const settle =
  (how) =>
  ({ page }, name, value) =>
    page.evaluate((args) => window.probe.settle(...args), [how, name, value]);

/** The browser's own buttons, not the page's `history`. */
const traverse =
  (delta) =>
  async ({ devTools }) => {
    const { currentIndex, entries } = await devTools.send('Page.getNavigationHistory');
    const entry = entries[currentIndex + delta];
    if (entry) await devTools.send('Page.navigateToHistoryEntry', { entryId: entry.id });
  };

async function tap({ page, devTools }, selector) {
  const [x, y] = await centre(page, selector);
  await devTools.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [{ x, y }] });
  await devTools.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
}

/** What an input method sends on a Mac or on Linux: each key is its own, with the code 229, and then comes the text. */
async function compose(tab, selector, texts, { confirm = true } = {}) {
  const { page, devTools } = tab;
  async function stroke(key, code, keyCode, method, edit) {
    await Promise.all([
      devTools.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', key, code, windowsVirtualKeyCode: 229 }),
      devTools.send(method, edit),
    ]);
    await devTools.send('Input.dispatchKeyEvent', { type: 'keyUp', key, code, windowsVirtualKeyCode: keyCode });
    await page.waitForTimeout(KEY_MS);
  }
  if (!(await page.evaluate((s) => document.activeElement.matches(s), selector))) await STEPS.click(tab, selector);
  for (const text of texts) {
    const caret = { selectionStart: text.length, selectionEnd: text.length };
    await stroke('Process', '', 229, 'Input.imeSetComposition', { text, ...caret });
    tab.composed = text;
  }
  if (confirm) await stroke('Enter', 'Enter', 13, 'Input.insertText', { text: tab.composed });
}

export const STEPS = {
  mount: ({ page }) => page.evaluate(() => window.probe.mount()),
  unmount: ({ page }) => page.evaluate(() => window.probe.unmount()),
  click: async ({ page }, selector) => page.mouse.click(...(await centre(page, selector))),
  dblClick: async ({ page }, selector) => page.mouse.dblclick(...(await centre(page, selector))),
  hover: async ({ page }, selector) => page.mouse.move(...(await centre(page, selector))),
  keys: ({ page }, text) => page.keyboard.type(text, { delay: KEY_MS }),
  press: ({ page }, key) => page.keyboard.press(key, { delay: KEY_MS }),
  exchange: ({ page }) => page.evaluate(() => window.exchange()),
  offline: ({ page }) => page.context().setOffline(true),
  online: ({ page }) => page.context().setOffline(false),
  wait: ({ page }, ms) => page.waitForTimeout(ms),
  resolve: settle('resolve'),
  reject: settle('reject'),
  tap,
  compose,
  back: traverse(-1),
  forward: traverse(1),
  hide: (tab) => tab.cover(),
  show: ({ page }) => page.bringToFront(),
  /** Of the elements with the class `far`, only those that match lie in the viewport. */
  inView: ({ page }, selector) =>
    page.evaluate((s) => {
      document.adoptedStyleSheets = [new CSSStyleSheet()];
      document.adoptedStyleSheets[0].replaceSync(`.far:is(${s}) { top: 0 }`);
    }, selector),
};
