/** Jest 27 does not read the exports of a package, and so needs the path of the file. */
function pureRand<Module>(subpath: string): Module {
  try {
    return require(`pure-rand/${subpath}`);
  } catch {
    return require(`pure-rand/lib/${subpath}`);
  }
}

const { uniformFloat64 } =
  pureRand<typeof import('pure-rand/distribution/uniformFloat64')>('distribution/uniformFloat64');
const { xoroshiro128plus } =
  pureRand<typeof import('pure-rand/generator/xoroshiro128plus')>('generator/xoroshiro128plus');

/** A seeded `Math.random`. */
export function seededRandom(seed: number): () => number {
  const generator = xoroshiro128plus(seed);
  // The first outputs for neighbouring seeds are alike; a jump mixes the state.
  generator.jump();
  return () => uniformFloat64(generator);
}

export function fillRandomly(bytes: Uint8Array, random: () => number): void {
  for (let index = 0; index < bytes.length; index++) bytes[index] = random() * 256;
}

export function randomUuid(random: () => number): string {
  const digit = (slot: string): string => Math.floor(slot === 'x' ? random() * 16 : 8 + random() * 4).toString(16);
  return 'xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx'.replace(/[xy]/g, digit);
}
