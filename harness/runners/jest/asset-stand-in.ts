// What an app gets under `interleave roam` for a style sheet or a picture that the project's Jest cannot load.
// The default export serves as the address of a picture and as the classes of a CSS module.

const address = (): string => 'asset';

const asset = new Proxy(
  { toString: address, [Symbol.toPrimitive]: address },
  { get: (own, key) => Reflect.get(own, key) ?? (typeof key === 'string' && key !== 'then' ? key : undefined) },
);

export default asset;

/** Create React App gives this for an SVG file. */
export const ReactComponent = 'svg';
