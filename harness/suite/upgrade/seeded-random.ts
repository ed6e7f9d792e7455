import { createHash } from 'node:crypto';
import { relative } from 'node:path';
import { callers } from '../../browser/loop/call-site';
import { seededRandom } from '../../trace/random';

/** Asking who calls is slow, so a test that draws more often stays with the last caller's series. */
const MAX_ASKED = 20_000;

/**
 * Gives the app the same numbers from `Math.random` on both targets. Each calling file has a series of its own, since
 * React and the tools draw a different count on each. The result starts the series of a test, which so gets the same
 * when it is rerun alone.
 */
export function seedRandom(global: typeof globalThis, seed: number): (test: string) => void {
  const real = global.Math.random;
  const namesakes = new Map<string, number>();
  const series = new Map<string, () => number>();
  let [scope, caller, asked] = ['', '', 0];

  function random(): number {
    if (asked++ < MAX_ASKED) {
      const frames = callers(random, 1);
      // V8 gives none while it formats another stack, and source maps are sorted with random pivots.
      if (!Array.isArray(frames)) return real();
      caller = frames[0]?.getFileName() ?? '';
    }
    const digest = (): Buffer =>
      createHash('sha256')
        .update(`${seed} ${scope} ${relative('.', caller.replace('file://', ''))}`)
        .digest();
    const next = series.get(caller) ?? seededRandom(digest().readInt32LE());
    series.set(caller, next);
    return next();
  }

  global.Math.random = random;
  return (test) => {
    namesakes.set(test, (namesakes.get(test) ?? 0) + 1);
    [scope, asked] = [`${namesakes.get(test)} ${test}`, 0];
    series.clear();
  };
}
