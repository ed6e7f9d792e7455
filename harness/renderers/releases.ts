import type { Packages } from '../page/shelf';

/** Enzyme's adapter for each major of React. */
export const ADAPTERS: ReadonlyMap<number, string> = new Map([
  [15, 'enzyme-adapter-react-15'],
  [16, 'enzyme-adapter-react-16'],
  [17, '@wojtekmaj/enzyme-adapter-react-17'],
  [18, '@cfaester/enzyme-adapter-react-18'],
]);

/** One install serves every target, as the adapters share most of their dependencies. */
export const ENZYME_PACKAGES: Packages = {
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

/** The releases of @testing-library/react that fit a React, and what to install if the project has none of them. */
export function testingLibraryFor(major: number, legacyRoot: boolean): { fits: string; packages: Packages } {
  // Release 13 moved from ReactDOM.render to createRoot.
  if (legacyRoot) return { fits: '<13', packages: { '@testing-library/react': '12.1.5' } };
  return {
    fits: major === 18 ? '>=13' : '>=16.1',
    packages: { '@testing-library/react': '16.3.0', '@testing-library/dom': '10.4.1' },
  };
}
