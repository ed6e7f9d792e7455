import { attempt, exchange, next, sleep } from '../exchange.jsx';

// Chromium sends `progress`, `suspend` and `timeupdate` at moments that vary, so they are left out.
const EVENTS = 'abort emptied loadstart durationchange loadedmetadata loadeddata canplay canplaythrough play waiting playing pause seeking seeked ended error';

/** A case in which `script(video, play, log)` works a muted video, which may play without a gesture. */
function playing(title, script) {
  const { setUp, ...rest } = exchange(title, async (log) => {
    const video = Object.assign(document.createElement('video'), { muted: true });
    for (const type of EVENTS.split(' ')) video.addEventListener(type, () => log(type, video.paused));
    const play = async () => log('play()', await attempt(() => video.play()));
    await script(video, play, log);
    await sleep(100);
    log(video.paused, video.ended, video.readyState, video.error?.code);
    video.pause();
    await sleep(20);
  });
  function serve(url) {
    if (!url.includes('/sound')) throw new Error('404');
    return { duration: 1 };
  }
  function setUpMedia(sim) {
    sim.media(serve);
    return setUp(sim);
  }
  return { ...rest, setUp: setUpMedia };
}

export const cases = {
  'media-play': playing('play waits for the source, and it plays to its end', async (video, play, log) => {
    video.src = '/sound';
    log(video.duration, video.currentSrc, video.networkState);
    await play();
    log(video.duration, video.currentSrc, video.networkState > 0);
    await sleep(1600);
    log(video.currentTime);
  }),
  'media-loaded': playing('a source that has loaded plays at once', async (video, play) => {
    video.src = '/sound';
    await next(video, 'canplaythrough');
    const played = play();
    video.pause();
    await played;
    video.currentTime = 0.5;
    await next(video, 'seeked');
  }),
  'media-pause': playing('pause rejects a play that waits', async (video, play) => {
    video.src = '/sound';
    const played = play();
    video.pause();
    await played;
    await next(video, 'canplaythrough');
  }),
  'media-new-source': playing('a new source rejects a play that waits', async (video, play) => {
    video.src = '/never';
    const first = play();
    await next(video, 'loadstart');
    video.src = '/sound';
    await Promise.all([first, play()]);
  }),
  'media-removed': playing('removal rejects a play that waits', async (video, play) => {
    document.body.append(video);
    video.src = '/sound';
    const played = play();
    video.remove();
    await played;
    await next(video, 'canplaythrough');
  }),
  'media-error': playing('a source that fails', async (video, play) => {
    video.src = '/missing';
    await play();
    await play();
  }),
  'media-autoplay': playing('autoplay, from a <source>', async (video) => {
    document.body.append(Object.assign(video, { autoplay: true, innerHTML: '<source src="/missing"><source src="/sound">' }));
    await next(video, 'playing');
    video.remove();
  }),
  'media-preload': playing('with preload="none", only play loads', async (video, play, log) => {
    Object.assign(video, { preload: 'none', src: '/sound' });
    await sleep(200);
    log(video.readyState);
    await play();
  }),
};
