import type { Packages } from '../../browser/package-loader';

/** A library that works only with some Reacts, and so has to follow the target. */
export interface Release {
  /** The package, which for an enzyme adapter differs between Reacts. */
  name: string;
  /** The releases that fit. If the project's own is among them, it is used. */
  fits: string;
  /** What to install otherwise, on first use. */
  packages: Packages;
}

const ADAPTERS: ReadonlyMap<number, string> = new Map([
  [15, 'enzyme-adapter-react-15'],
  [16, 'enzyme-adapter-react-16'],
  [17, '@wojtekmaj/enzyme-adapter-react-17'],
  [18, '@cfaester/enzyme-adapter-react-18'],
]);

export const ADAPTER_NAMES: readonly string[] = [...ADAPTERS.values()];

/** One install serves every target, as the adapters share most of their dependencies. */
const ENZYME_PACKAGES: Packages = {
  enzyme: '3.11.0',
  // Later releases lack a file that enzyme loads.
  cheerio: '1.0.0-rc.12',
  'enzyme-adapter-react-15': '1.4.4',
  'enzyme-adapter-react-16': '1.15.8',
  '@wojtekmaj/enzyme-adapter-react-17': '0.8.0',
  '@cfaester/enzyme-adapter-react-18': '0.8.0',
  // The adapter for 18 loads this without declaring it.
  'prop-types': '15.8.1',
  // A peer of the adapter for 15. The others bring their own.
  'react-test-renderer': '15.7.0',
};

/** None fits React 19. The adapter for 18 always calls `createRoot`, so a legacy root gets the one for 17. */
export function enzymeAdapterFor(major: number, legacyRoot: boolean): Release | undefined {
  const name = ADAPTERS.get(major === 18 && legacyRoot ? 17 : major);
  return name ? { name, fits: '*', packages: ENZYME_PACKAGES } : undefined;
}

export function testingLibraryFor(major: number, legacyRoot: boolean): Release {
  const name = '@testing-library/react';
  // Release 13 moved from ReactDOM.render to createRoot.
  if (legacyRoot) return { name, fits: '<13', packages: { [name]: '12.1.5' } };
  return {
    name,
    fits: major === 18 ? '>=13' : '>=16.1',
    packages: { [name]: '16.3.0', '@testing-library/dom': '10.4.1' },
  };
}

/** `release` is React's version on npm. The renderer shares React's internals, so it needs the same. */
export function testRendererFor(release: string): Release {
  const name = 'react-test-renderer';
  return { name, fits: release, packages: { [name]: release } };
}
