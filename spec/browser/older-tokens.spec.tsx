// biome-ignore-all lint/suspicious/noDocumentCookie: one of the behaviours is that of `document.cookie`.
import { check, screen } from 'react-interleave';
import { fileFrom } from '../support';

/** Made by the release that had version 2, from the scenario below. */
const TOKEN = 'v2.7j-1jk-1.s4';

const SHEET =
  'p { transition: opacity 60ms } .on { opacity: 0 } @supports not (display: grid) { p { transition: none } }';

/** Meets several behaviours that version 3 has corrected, and always fails, so that it has a token. */
async function scenario(sim) {
  sim.http(() => new Response('text'));
  sim.transitions();
  await sim.render(
    <div>
      <style>{SHEET}</style>
      <p onTransitionEnd={() => sim.log('faded')} />
      <button onDoubleClick={() => sim.log('double')} />
    </div>,
  );
  await sim.run('look', () => {
    document.cookie = 'token=1; Secure';
    sim.log(`[${document.cookie}]`, document.hasFocus(), 'sendBeacon' in navigator);
    fetch('/a')
      .then(({ body }) => body.cancel())
      .then(() => sim.log('cancelled'));
    document.querySelector('p').className = 'on';
  });
  await sim.tap(screen.getByRole('button'));
  await sim.tap(screen.getByRole('button'));
  await sim.settle();
  throw new Error(`Seen: ${sim.logs.toSorted().join()}`);
}

fileFrom(19, () =>
  test('a token from before the corrections gives the run that it gave', async () => {
    const earlier = await check(scenario, { replay: TOKEN });
    const now = await check(scenario);

    expect(earlier.failure.error.message).toContain('Seen: [] false false');
    expect(earlier.failure.error.message).not.toMatch(/faded|double|cancelled/);
    expect(now.failure.error.message).toContain('Seen: [token=1] true true,cancelled,double,faded');
  }),
);
