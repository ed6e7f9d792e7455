/** The key of the window's property that holds the host. Unlike a module's state, it outlives `jest.resetModules()`. */
export const HOST_KEY = Symbol.for('react-interleave.host');

/**
 * Marks a window that runs a project's existing tests. Their fake timers stay in charge, and the globals that they set
 * are not reset between runs.
 */
export const EXISTING_TEST_KEY = Symbol.for('react-interleave.existing-test');

/** Where a runner leaves each server that the test file makes with MSW's `setupServer`, in a list on the global object. */
export const SERVERS_KEY = Symbol.for('react-interleave.msw-servers');

export const NO_HOST =
  "The react-interleave environment is not set up. Add testEnvironment: 'react-interleave/jest' to Jest's " +
  'configuration, or start the test file with the comment /** @jest-environment react-interleave/jest */. ' +
  "For Vitest, add interleave() from 'react-interleave/vitest' to the plugins, and name no other environment in " +
  'the test file or on the command line. `npx interleave init` sets up either.';
