// The file that `interleave show --playwright` writes: the tests of findings, and below them the helpers that they use.
import { ID_IN_PATH } from './replies';

/** A finding as a test for `@playwright/test`, or the reason why a browser cannot be made to take its steps. */
export type PlaywrightTest = { test: string; obstacle?: undefined } | { obstacle: string; test?: undefined };

export const FILE_OPENING = '// Each test takes the steps of a hasty user, and expects what a patient user gets.';

// What stands between « and » is TypeScript, and is left out of a JavaScript file.
const HELPERS: Record<string, string> = {
  followNetwork: `/** Follows the page's calls of fetch and XHR. Each is named by its method and path, such as 'GET /items'. */
async function followNetwork(page«: Page») {
  const sent«: string[]» = [];
  const pageErrors«: string[]» = [];
  const answered = new Set«<string>»();
  const inFlight = new Set«<Request>»();
  const holds«: { name: string; skip: number; request?: Request; deliver?(fault?: Fault): Promise<void> }[]» = [];
  // A row that the test creates may get any id, so ids do not count.
  const shapeOf = (name«: string») => name.replace(${ID_IN_PATH}, '*');
  const nameOf = (request«: Request») => \`\${request.method()} \${new URL(request.url()).pathname}\`;
  const end = (request«: Request») => inFlight.delete(request) && answered.add(shapeOf(nameOf(request)));
  page.on('requestfinished', end).on('requestfailed', end);
  page.on('pageerror', (error) => pageErrors.push(error.message));

  await page.route('**/*', async (route, request) => {
    if (!['fetch', 'xhr'].includes(request.resourceType())) return route.fallback();
    sent.push(nameOf(request));
    const [hold] = holds.filter((it) => shapeOf(it.name) === shapeOf(nameOf(request)) && it.skip-- === 0);
    if (!hold) {
      inFlight.add(request);
      return route.fallback();
    }
    // The server answers now, and the page gets that answer later.
    hold.request = request;
    const response = await route.fetch();
    hold.deliver = (fault) =>
      fault === 'lost' ? route.abort() : route.fulfill(fault ? { status: fault } : { response });
  });

  /** Gives up in the end and goes on, since a fix may do without a request. After that, others will be missing too. */
  let timeout = 3000;
  async function waitFor(isDone«: () => unknown») {
    await expect.poll(isDone, { timeout, intervals: [20] }).toBeTruthy().catch(() => (timeout = 1000));
    expect(sent, 'No request was seen. Is a service worker, such as that of MSW, answering them?').not.toEqual([]);
  }

  /** Resolves once the page has not changed for ten frames. */
  const rendered = () =>
    page.evaluate(async () => {
      for (let frame = 0, same = 0, last = ''; frame < 120 && same < 10; frame++) {
        await new Promise(requestAnimationFrame);
        same = document.body.innerHTML === last ? same + 1 : 0;
        last = document.body.innerHTML;
      }
    });

  return {
    pageErrors,
    count: (name«: string») => sent.filter((it) => shapeOf(it) === shapeOf(name)).length,

    /** Waits until these requests are answered, and the page shows it. */
    async replies(...names«: string[]») {
      await waitFor(() => names.every((name) => answered.has(shapeOf(name))) && inFlight.size === 0);
      await rendered();
      answered.clear();
    },

    /** Keeps back the reply to the next request of this name, or to the one after \`skip\` others. */
    hold(name«: string», skip = 0) {
      const hold«: (typeof holds)[number]» = { name, skip };
      holds.push(hold);
      return {
        sent: () => waitFor(() => hold.deliver).then(rendered),
        async release(fault«?: Fault») {
          if (!holds.includes(hold)) return;
          holds.splice(holds.indexOf(hold), 1);
          if (hold.request) await waitFor(() => hold.deliver);
          await hold.deliver?.(fault);
          await waitFor(async () => !hold.request || hold.request.failure() || (await hold.request.response()));
          await rendered();
        },
      };
    },
  };
}«

type Fault = 'lost' | 500;»`,
  canUse: `/** Whether the control is there and enabled, or is so within a second. */
function canUse(control«: Locator») {
  return expect(control).toBeEnabled({ timeout: 1000 }).then(() => true, () => false);
}`,
  typeInto: `/** Types after what the field holds. */
async function typeInto(field«: Locator», text«: string») {
  if (/^(date|time|month|week|color)/.test((await field.getAttribute('type')) ?? '')) return field.fill(text);
  await field.press('End');
  await field.pressSequentially(text);
}`,
};

export function formatPlaywrightFile(tests: readonly string[], isTypeScript: boolean): string {
  const inLanguage = (code: string): string => code.replace(/«(.*?)»/gs, isTypeScript ? '$1' : '');
  const body = tests.join('\n\n');
  const helpers = Object.entries(HELPERS).flatMap(([name, code]) => (body.includes(`${name}(`) ? code : []));
  const types = ['Locator', 'Page', 'Request'].filter((type) => helpers.some((code) => code.includes(`«: ${type}»`)));
  const head = `${FILE_OPENING} It fails until the race is fixed.
// The page comes from the \`baseURL\` of your Playwright configuration, and its server needs data like that of the finding.
import { expect, test«${types.map((type) => `, type ${type}`).join('')}» } from '@playwright/test';`;
  return `${[inLanguage(head), body, ...helpers.map(inLanguage)].join('\n\n')}\n`;
}
