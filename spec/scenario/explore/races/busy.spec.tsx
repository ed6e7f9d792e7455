import { check, target } from 'react-interleave';
import { fileFrom } from '../../../support';
import { alone, busy } from './busy-app';
import { RACES } from './busy-races';

fileFrom(16, () => {
  describe.each(Object.entries(RACES))('%s', (_, race) => {
    test.each([
      ['alone', alone, 15],
      ['in a busy app', busy, 40],
    ])('is found %s, with none of the noise in its headline', async (_, around, maxRuns) => {
      const { failure } = await check(around(race, false), { maxRuns, seed: target.major });
      expect(failure.error.matcherResult).toBeDefined();
      expect(failure.headline).toMatch(/^Race found/);
      expect(failure.headline).not.toMatch(/widget#|beacon#|signIn#/);
    });

    test('has a fix that raises no alarm', async () => {
      expect((await check(alone(race, true), { maxRuns: 40 })).failure?.report).toBeUndefined();
      expect((await check(busy(race, true), { maxRuns: 8 })).failure?.report).toBeUndefined();
    });
  });
});
