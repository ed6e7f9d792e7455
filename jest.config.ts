/** @jest-config-loader esbuild-register */
import type { Config } from 'jest';

const swc = (syntax: object, runtime: string): [string, Record<string, unknown>] => [
  '@swc/jest',
  { jsc: { target: 'es2022', parser: syntax, transform: { react: { runtime } } } },
];

const shared = {
  transform: {
    '\\.tsx?$': swc({ syntax: 'typescript', tsx: true }, 'automatic'),
    // The cases that Chromium recorded were compiled to React.createElement.
    '\\.jsx$': swc({ syntax: 'ecmascript', jsx: true }, 'classic'),
    'node_modules.+\\.m?js$': swc({ syntax: 'ecmascript' }, 'classic'),
  },
  // MSW depends on packages that come only as ES modules.
  transformIgnorePatterns: ['/node_modules/(?!.*(rettime|until-async|deferred-promise)/)'],
  roots: ['<rootDir>/spec', '<rootDir>/scenarios'],
  testPathIgnorePatterns: ['/node_modules/', '/fixtures/'],
};

const config: Config = {
  // A search on a busy machine takes longer than the default allows.
  testTimeout: 60_000,
  // Jest leaves a core free, which on two cores is half of them.
  maxWorkers: '100%',
  projects: [
    // Specs that render. `npm test` plays them on every target.
    { ...shared, displayName: 'page', testEnvironment: 'react-interleave/jest', testMatch: ['**/*.spec.tsx'] },
    // Specs of everything else, played once.
    { ...shared, displayName: 'node', testEnvironment: 'node', testMatch: ['**/*.spec.ts'] },
    // Installations into projects outside the checkout. They take minutes, and have a script of their own.
    { ...shared, displayName: 'install', testEnvironment: 'node', testMatch: ['**/*.install.ts'] },
    // Specs that need Chromium, with a script of their own too.
    { ...shared, displayName: 'browser', testEnvironment: 'node', testMatch: ['**/*.browser.ts'] },
    // The comparison of generated apps with Chromium, which takes long and is no part of any check.
    { ...shared, displayName: 'compare', testEnvironment: 'react-interleave/jest', testMatch: ['**/*.compare.tsx'] },
  ],
};

// Node 22 and later load this file themselves, and only as CommonJS.
module.exports = config;
