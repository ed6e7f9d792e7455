import { check, simulate } from 'react-interleave';
import { failureOf } from '../../support';

const picture = (sim, props) => {
  const tell = ({ type, target }) => sim.log(type, target.naturalWidth);
  return <img alt="" onLoad={tell} onError={tell} {...props} />;
};

test('nothing loads until the call, nor in the next run', async () => {
  await simulate(async (sim) => {
    await sim.render(picture(sim, { src: '/a.png' }));
    expect(sim.pending()).toEqual([]);
    sim.images();
    await sim.settle();
    expect(sim.logs).toEqual(['load 1']);
  });
  await simulate(async (sim) => {
    await sim.render(picture(sim, { src: '/a.png' }));
    await sim.settle();
    expect([sim.logs, 'decode' in new Image()]).toEqual([[], false]);
  });
});

test('a request is named by its URL, and the script can give its size or fail it', () =>
  simulate(async (sim) => {
    const handler = jest.fn();
    sim.images(handler);
    for (const src of ['a.png?w=2', 'https://cdn.test/b.png']) await sim.render(picture(sim, { src }));
    expect(handler.mock.calls).toEqual([['http://localhost/a.png?w=2'], ['https://cdn.test/b.png']]);
    expect(sim.pending()).toEqual(['/a.png?w=2#1', 'https://cdn.test/b.png#1']);
    await sim.reject('https://cdn.test/b.png');
    await sim.resolve('/a.png', { width: 7 });
    expect(sim.logs).toEqual(['error 0', 'load 7']);
  }));

test('an async handler gives a size or an error, and a URL of data needs no request', () =>
  simulate(async (sim) => {
    sim.images(async (url) => (url.includes('lost') ? Promise.reject(new Error('404')) : { width: 3 }));
    for (const src of ['data:image/png;base64,AAAA', '/lost.png', '/a.png']) await sim.render(picture(sim, { src }));
    expect(sim.pending()).toEqual(['/lost.png#1', '/a.png#1']);
    await sim.settle();
    expect(sim.logs).toEqual(['load 3', 'error 0', 'load 3']);
  }));

test('a lazy image is asked for when it comes into view', () =>
  simulate(async (sim) => {
    sim.images();
    await sim.inView(() => false);
    await sim.render(picture(sim, { ref: (image) => image?.setAttribute('loading', 'lazy'), src: '/a.png' }));
    await sim.settle();
    expect([sim.logs, document.images[0].complete]).toEqual([[], false]);
    await sim.inView(() => true);
    await sim.settle();
    expect(sim.logs).toEqual(['load 1']);
  }));

test('a search tries each order of three images, and with faults fails one', async () => {
  const seen = new Set();
  const scenario = (count) => async (sim) => {
    sim.images((url) => ({ width: Number(url.at(-1)) }));
    await sim.run('load', () => {
      for (let width = 1; width <= count; width++) {
        const image = Object.assign(new Image(), { src: `/${width}` });
        image.onload = image.onerror = () => sim.log(image.naturalWidth);
      }
    });
    await sim.settle();
    seen.add(sim.logs.join(''));
  };
  expect(await check(scenario(3))).toMatchObject({ runs: 6, exhausted: true });
  await check(scenario(1), { vary: ['replies', 'faults'] });
  expect([...seen].sort()).toEqual(['0', '1', '123', '132', '213', '231', '312', '321']);
});

test.each([
  ['/a.png', 'sim.images needs a function of a URL'],
  [(url) => expect(url).toBe('another'), 'another'],
  [async (url) => expect(url).toBe('another'), 'another'],
])('a handler %p fails the run', async (handler, message) => {
  const error = await failureOf(async (sim) => {
    sim.images(handler);
    await sim.render(picture(sim, { src: '/a.png' }));
    await sim.settle();
  });
  expect(error.message).toContain(message);
});
