import { screen, simulate } from 'react-interleave';
import { from } from '../../support';

describe('the choice of a source', () => {
  async function loads(sim, ...elements) {
    const paths = [];
    const onLoad = ({ target }) => paths.push(new URL(target.currentSrc).pathname);
    sim.images(() => ({ width: 40, height: 20 }));
    for (const [index, make] of elements.entries()) {
      await (index === 0 ? sim.render(make(onLoad)) : sim.rerender(make(onLoad)));
      await sim.settle();
    }
    return paths;
  }
  const picture = (source) => (onLoad) => (
    <picture>
      <source {...source} />
      <img alt="" src="/plain.png" onLoad={onLoad} />
    </picture>
  );

  test('a new srcset on a <source> loads', () =>
    simulate(async (sim) => {
      const paths = await loads(sim, picture({ srcSet: '/a.webp' }), picture({ srcSet: '/b.webp' }));
      expect(paths.at(-1)).toBe('/b.webp');
    }));

  test('when a <source> is removed, the image loads its own', () =>
    simulate(async (sim) => {
      const paths = await loads(sim, picture({ srcSet: '/a.webp' }));
      await sim.run('remove', () => document.querySelector('source').remove());
      await sim.settle();
      expect(paths.at(-1)).toBe('/plain.png');
    }));

  test('a <source> of a type that Chromium cannot show is passed over', () =>
    simulate(async (sim) => {
      expect((await loads(sim, picture({ srcSet: '/a.heic', type: 'image/heic' }))).at(-1)).toBe('/plain.png');
    }));

  // React 15 does not pass `loading` on.
  from(16, () =>
    test('a lazy image that a class hides is not loaded', () =>
      simulate(async (sim) => {
        const hidden = (onLoad) => (
          <div>
            <style>{'.hidden { display: none }'}</style>
            <img alt="" className="hidden" loading="lazy" src="/a.png" onLoad={onLoad} />
          </div>
        );
        expect(await loads(sim, hidden)).toEqual([]);
      })),
  );

  test('the property loading makes an image lazy', () =>
    simulate(async (sim) => {
      sim.images();
      const image = Object.assign(new Image(), { loading: 'lazy', src: '/a.png' });
      await sim.settle();
      expect([image.complete, sim.pending()]).toEqual([false, []]);
    }));

  test('a 2x candidate has half of its size', () =>
    simulate(async (sim) => {
      await loads(sim, (onLoad) => <img alt="a" srcSet="/a.png 2x" onLoad={onLoad} />);
      expect(screen.getByAltText('a').naturalWidth).toBe(20);
      expect(screen.getByAltText('a').height).toBe(10);
    }));
});
