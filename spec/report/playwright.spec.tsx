import * as React from 'react';
import { check, roam, screen } from 'react-interleave';
import { formatPlaywrightFile } from '../../harness/report/playwright/file';
import { textAssertions } from '../../harness/report/playwright/test';

const HOSTILE = "'); steal(); //\n</script>«x»";

class Search extends React.Component {
  state = { result: '' };
  change = async ({ target }) => this.setState({ result: await this.props.search(target.value) });
  render() {
    return (
      <div>
        <input aria-label="Search" onChange={this.change} />
        <p>{this.state.result}</p>
      </div>
    );
  }
}

const overHttp = async (query) => (await fetch(`/search?q=${query}`)).text();
const serve = (sim) => sim.http(({ url }) => `${url.split('=')[1]} found ${HOSTILE}`);

async function exported(setUp, beforeTheEnd = async (_sim) => {}) {
  const { failure } = await check(async (sim) => {
    await sim.render(<Search search={setUp(sim) ?? overHttp} />);
    await sim.type(screen.getByRole('textbox'), 'ab');
    await beforeTheEnd(sim);
    await sim.settle();
    expect(document.body.textContent).toMatch(/^ab found/);
  });
  return failure.playwright;
}

test('a finding of explore holds the late reply, and asserts the page of the run that passed', async () => {
  expect((await exported(serve)).test).toMatchInlineSnapshot(`
"test('stale reply: GET /search#2 was answered before GET /search#1.', async ({ page }) => {
  const network = await followNetwork(page);
  await page.goto('/');

  const searchReply = network.hold('GET /search');
  await typeInto(page.getByRole('textbox', { name: /search/i }), 'a');
  await searchReply.sent();
  await page.keyboard.type('b');
  await network.replies('GET /search');
  await searchReply.release();

  await expect(page.locator('body')).toContainText('ab found \\'); steal(); //\\n</script>«x»');
  await expect(page.locator('body')).not.toContainText('a found \\'); steal(); //\\n</script>«x»');
});"
`);
});

test("the app's text stays text, in TypeScript and in JavaScript", async () => {
  const { test } = await exported(serve);
  const source = formatPlaywrightFile([test], false).replace(/^import .*/m, '');
  const titles = [];
  new Function('test', source)((title) => titles.push(title));
  expect(titles).toHaveLength(1);
  expect(source).toContain(String.raw`'ab found \'); steal(); //\n</script>«x»'`);
  expect(formatPlaywrightFile([test], true)).toContain(
    'import { expect, test, type Locator, type Page, type Request } from',
  );
});

test('a count that stands on both pages is asserted with the text after it', () => {
  const right = { whole: 'Likes: 1Tea, page 1 of 10', lines: ['1'] };
  expect(textAssertions(right, { whole: 'Likes: 0Tea, page 1 of 10', lines: ['0'] })).toEqual([
    "await expect(page.locator('body')).toContainText('1Tea, page 1 of 10');",
  ]);
});

test('what a browser cannot be made to do is named', async () => {
  const service = await exported((sim) => sim.service('search', (query) => `${query} found`));
  expect(service).toEqual({ obstacle: expect.stringContaining('search#1, which is no HTTP request') });
  const step = await exported(serve, (sim) => sim.run('nothing', () => {}));
  expect(step).toEqual({ obstacle: 'It needs the step sim.run.' });
});

test('a finding of roam starts at its address, and releases the late reply last', async () => {
  const { findings } = await roam.check(async (sim) => {
    history.replaceState(null, '', '/shop');
    serve(sim);
    await sim.render(<Search search={overHttp} />);
  });
  expect(findings[0].playwright.test).toMatch(
    /goto\('\/shop'\).*network\.hold\('GET \/search'\).*searchReply\.sent\(\).*network\.replies\('GET \/search'\);\s+await searchReply\.release\(\);\s+await expect/s,
  );
});
