// biome-ignore-all lint/suspicious/noDocumentCookie: these specs are about `document.cookie`.
import { check, simulate } from 'react-interleave';

const START_MS = Date.UTC(2025, 0, 1, 12);

test('an event has the time at which it was created', () =>
  simulate(async (sim) => {
    await sim.advance(40);
    const event = new CustomEvent('later');
    expect(event.timeStamp).toBe(40);

    await sim.advance(100);
    document.dispatchEvent(event);
    expect(event.timeStamp).toBe(40);
  }));

test("a file is as new as the run's clock, wherever it is made", () =>
  simulate(async (sim) => {
    await sim.advance(500);
    const form = new FormData();
    form.append('part', new Blob(['a']));
    const parsed = await new Response(form).formData();
    const files = [new File([], 'a.txt'), form.get('part'), parsed.get('part'), new File([], 'b', { lastModified: 7 })];

    expect(files.map(({ lastModified }) => lastModified - START_MS)).toEqual([500, 500, 500, 7 - START_MS]);
  }));

test("the document and the performance object have the run's date", () =>
  simulate(async () => {
    expect(document.lastModified).toBe('01/01/2025 12:00:00');
    expect(performance.toJSON().timeOrigin).toBe(START_MS);
    // Only Node's `performance`, which Vitest leaves in place, has marks.
    expect(performance.mark?.('start').startTime ?? 0).toBe(0);
    expect(performance.measure?.('since', 'start').duration ?? 0).toBe(0);
  }));

test("the window of an iframe has the run's clock and timers", () =>
  simulate(async (sim) => {
    const inner = document.body.appendChild(document.createElement('iframe')).contentWindow;
    inner.setTimeout(() => sim.log(inner.Date.now() - START_MS), 5000);
    await sim.settle();

    expect(sim.logs).toEqual(['5000']);
  }));

test.each([
  ['Max-Age', () => 'max-age=60'],
  ['Expires', () => `expires=${new Date(Date.now() + 60_000).toUTCString()}`],
])("a cookie with %s expires by the run's clock, however often it is read", (_, lifetime) =>
  simulate(async (sim) => {
    document.cookie = `token=1; ${lifetime()}`;
    await sim.advance(59_999);
    expect(document.cookie).toBe('token=1');

    await sim.advance(1);
    expect(document.cookie).toBe('');
  }),
);

test('a search finds a pause in which a cookie expires', async () => {
  const { ok } = await check(async (sim) => {
    await sim.run('sign in', () => (document.cookie = 'token=1; max-age=1'));
    await sim.run('save', () => sim.log(document.cookie));
    expect(sim.logs).toEqual(['token=1']);
  });

  expect(ok).toBe(false);
});

test('cookies from before a run are there in it, and come back after it', async () => {
  document.cookie = 'theme=dark; max-age=3600';
  await simulate(async () => {
    expect(document.cookie).toBe('theme=dark');
    document.cookie = 'theme=; max-age=0';
    document.cookie = 'token=1; Secure';
    expect(document.cookie).toBe('token=1');
  });

  expect(document.cookie).toBe('theme=dark');
  document.cookie = 'theme=; max-age=0';
});

test('methods that apps test for do not exist outside a run', async () => {
  const found = () => ['sendBeacon' in navigator, 'stream' in Blob.prototype];
  await simulate(async () => expect(found()).toEqual([true, true]));

  expect(found()).toEqual([false, false]);
});
