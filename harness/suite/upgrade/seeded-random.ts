import { createHash } from 'node:crypto';
import { relative } from 'node:path';
import { callers } from '../../browser/loop/call-site';
import { seededRandom } from '../../trace/random';

/** Reading the stack is slow, so after this many numbers a test keeps to the last caller's series. */
const MAX_ASKED = 20_000;

/**
 * Gives the app the same numbers from `Math.random` on both targets. Each calling file has its own series, because
 * React and the test tools draw a different count of numbers on each target. Call the result at the start of each test,
 * so that the test gets the same numbers when it is rerun alone.
 */
export function seedRandom(global: typeof globalThis, seed: number): (test: string) => void {
  const real = global.Math.random;
  const testsByName = new Map<string, number>();
  const series = new Map<string, () => number>();
  let [scope, caller, asked] = ['', '', 0];

  function random(): number {
    if (asked++ < MAX_ASKED) {
      const frames = callers(random, 1);
      // V8 gives no frames while it formats another stack, during which source maps are sorted with random pivots.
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
    testsByName.set(test, (testsByName.get(test) ?? 0) + 1);
    [scope, asked] = [`${testsByName.get(test)} ${test}`, 0];
    series.clear();
  };
}
