/** Where a test file finds the host: a property of the window, which outlives `jest.resetModules()`. */
export const HOST_KEY = Symbol.for('react-interleave.host');

/** Marks a window whose tests are played as they are written: their fake timers stay in charge, and their globals stay. */
export const EXISTING_TEST_KEY = Symbol.for('react-interleave.existing-test');

export const NO_HOST =
  "The react-interleave environment is not set up. Add testEnvironment: 'react-interleave/jest' to Jest's " +
  'configuration, or start the test file with the comment /** @jest-environment react-interleave/jest */. ' +
  "For Vitest, add interleave() from 'react-interleave/vitest' to the plugins, and name no other environment in " +
  'the test file or on the command line. `npx interleave init` sets up either.';
