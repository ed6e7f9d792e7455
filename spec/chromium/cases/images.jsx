// Images. The step ['image', path] lets the server answer.
import React from 'react';
import { Script } from '../watching.jsx';

function setUp(sim) {
  sim.images((url) => {
    const [, width, height] = /(\d+)x(\d+)\.png/.exec(url);
    return { width: Number(width), height: Number(height) };
  });
}
const [A, B, LOST] = ['/30x20.png', '/50x40.png', '/lost.png'];
const state = (image) => [image.complete, image.naturalWidth, image.naturalHeight, image.width, image.currentSrc.replace(location.origin, '')];
const later = (action) => Promise.resolve().then(action);

// Each step ['resolve', 'next'] runs the next of the actions.
const scripted = (title, steps, actionsFor) => ({
  title,
  setUp,
  steps: steps.map((step) => (step === 'next' ? ['resolve', 'next'] : ['image', step])),
  app({ log, request }) {
    function watched(label, image = new Image()) {
      for (const type of ['load', 'error']) image.addEventListener(type, (event) => log(label, type, event.bubbles, event.isTrusted, state(image)));
      return image;
    }
    async function run() {
      for (const action of actionsFor({ watched, log, show: (image) => log(state(image)) })) {
        await request('next');
        action();
      }
    }
    return <Script run={run} />;
  },
});

export const cases = {
  'image-loads': scripted('An image before and after its load, and one that is not found', ['next', A, 'next', LOST], ({ watched, show }) =>
    [A, LOST].map((src) => () => { const image = watched(src); show(image); image.src = src; show(image); later(() => show(image)); })),

  'image-src-changed': scripted('A new src drops the load on its way, and a loaded image stays until the next arrives', ['next', 'next', A, B, 'next', '/9x9.png', 'next', LOST], ({ watched, show }) => {
    const image = watched('image');
    return [A, B, '/9x9.png', LOST].map((src) => () => { image.src = src; show(image); later(() => show(image)); });
  }),

  'image-src-twice': scripted('Only the last src of a task is loaded, and the same src again loads once', ['next', 'next', A, B, 'next'], ({ watched, show }) => {
    const image = watched('image');
    const again = () => { image.src = B; show(image); };
    return [() => { image.src = A; image.src = B; }, again, again];
  }),

  'image-src-emptied': scripted('An empty src is an error, and no src is nothing', ['next', 'next', A, 'next', B, 'next'], ({ watched, show }) => {
    const image = watched('image');
    return [() => { image.src = A; }, () => { image.src = ''; show(image); }, () => { image.src = B; }, () => { image.removeAttribute('src'); show(image); later(() => show(image)); }];
  }),

  'image-shared': scripted('Two images share one request, and a third is complete at once', ['next', A, 'next'], ({ watched, show, log }) => [
    () => { watched('early').src = A; watched('early').src = A; },
    () => { const image = watched('third'); image.src = A; show(image); later(() => log('microtask')); },
  ]),

  'image-error-again': scripted('An image that failed is asked for again', ['next', LOST, 'next', LOST], ({ watched, show }) =>
    ['first', 'second'].map((label) => () => { const image = watched(label); image.src = LOST; show(image); })),

  'image-removed': scripted('An image that has left the page still loads, and load stops short of the window', ['next', A, 'next', B], ({ watched, log }) => [
    () => {
      for (const target of [window, document]) target.addEventListener('load', () => log(target === window ? 'window' : 'document'), true);
      for (const src of [A, B]) watched(src, document.body.appendChild(new Image())).src = src;
    },
    () => document.images[1].remove(),
  ]),

  'image-decode': scripted('decode() settles after the load, and rejects for an error, a new src and no src', ['next', A, 'next', LOST, 'next', 'next', 'next', 'next'], ({ log }) => {
    const image = new Image();
    const decode = (it) => it.decode().then(() => log('decoded', it.naturalWidth), (error) => log(error.name, error.message));
    return [...[A, LOST, B].map((src) => () => { image.src = src; decode(image); }), () => { image.src = A; }, () => decode(image), () => decode(new Image())];
  }),

  'image-markup': scripted('Images from markup, from srcset and from a picture load. Those of a template do not', ['next', A, B, '/7x7.png', '/8x8.png'], ({ watched }) => [() => {
    const box = document.body.appendChild(document.createElement('div'));
    box.innerHTML = `<img src="${A}" width="5"><img src="${LOST}" srcset="/1x1.png 2x, ${B} 1x"><picture><source srcset="/7x7.png"><img src="${LOST}"></picture><template><img src="/8x8.png"></template>`;
    for (const image of [...box.querySelectorAll('img'), box.lastChild.content.firstChild]) watched('image', image);
  }]),

  'image-in-react': {
    title: 'onLoad and onError, as src changes and the image is replaced',
    setUp,
    steps: [['image', A], ['click', '#next'], ['click', '#next'], ['image', B], ['image', LOST], ['click', '#next'], ['click', '#next']],
    app({ log, rendered }) {
      class Gallery extends React.Component {
        state = { at: 0, status: 'loading' };
        render() {
          rendered('Gallery');
          const { at, status } = this.state;
          const note = (event) => { log(event.type, event.target.naturalWidth); this.setState({ status: event.type }); };
          return <div><button id="next" onClick={() => this.setState({ at: at + 1, status: 'loading' })}>{status}</button><img key={at < 4} alt="" src={[A, B, LOST, A, A][at]} onLoad={note} onError={note} /></div>;
        }
      }
      return <Gallery />;
    },
  },
};
