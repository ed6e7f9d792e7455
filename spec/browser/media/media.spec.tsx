import { check, screen, simulate } from 'react-interleave';
import { expectScriptToFail, onOneTarget, outcomeOf } from '../network/outcome';

const audio = () => document.querySelector('audio');

test('play waits for a reply named by the source, and the track then plays on the clock', () =>
  simulate(async (sim) => {
    sim.media(() => ({ duration: 2 }));
    await sim.render(
      <audio src="/song.mp3" onEnded={() => sim.log('ended')}>
        <track kind="captions" />
      </audio>,
    );
    await sim.run(
      'play',
      () =>
        void audio()
          .play()
          .then(() => sim.log('playing')),
    );
    expect([sim.pending(), sim.logs]).toEqual([['/song.mp3#1'], []]);

    await sim.resolve('/song.mp3');
    await sim.advance(500);
    expect([audio().currentTime, sim.logs]).toEqual([0.5, ['playing']]);

    await sim.advance(1500);
    expect([audio().paused, sim.logs]).toEqual([true, ['playing', 'ended']]);
  }));

test('a reply that fails rejects play, also for new Audio()', () =>
  simulate(async (sim) => {
    sim.media();
    const played = new Audio('/ping.mp3').play();
    played.catch(() => {});
    await sim.advance(1);
    await sim.reject('/ping.mp3');

    expect((await outcomeOf(sim, played)).name).toBe('NotSupportedError');
  }));

test('a track that is playing does not keep the page from resting', () =>
  simulate(async (sim) => {
    sim.media();
    const player = new Audio('/song.mp3');
    await outcomeOf(sim, player.play());

    expect([player.paused, sim.now < 1000]).toEqual([false, true]);
  }));

test("media is jsdom's again in the next run", async () => {
  const { play } = HTMLMediaElement.prototype;
  await simulate(async (sim) => sim.media());
  await simulate(async (sim) => {
    await sim.run('load', () => new Audio('/song.mp3'));

    expect([HTMLMediaElement.prototype.play, sim.pending()]).toEqual([play, []]);
  });
});

onOneTarget(() =>
  test.each([false, true])('a search finds the play() that a new source rejects (fixed: %s)', async (fixed) => {
    function setUp(sim) {
      let turn = 0;
      function next() {
        const mine = ++turn;
        document.title = 'playing';
        audio().src = `/tracks/${mine}.mp3`;
        audio()
          .play()
          .catch(() => (!fixed || mine === turn) && (document.title = 'paused'));
      }
      sim.media();
      return sim.render(
        <div>
          <audio>
            <track kind="captions" />
          </audio>
          <button onClick={next} />
        </div>,
      );
    }
    const verdict = () => expect(document.title).toBe('playing');
    const { ok, failure } = await check(async (sim) => {
      await setUp(sim);
      await sim.click(screen.getByRole('button'));
      await sim.click(screen.getByRole('button'));
      await sim.settle();
      verdict();
    });

    expect(ok).toBe(fixed);
    if (failure) await expectScriptToFail(failure, setUp, verdict);
  }),
);
