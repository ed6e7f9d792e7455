/** Where a test file finds the host: a property of the window, which outlives `jest.resetModules()`. */
export const HOST_KEY = Symbol.for('react-interleave.host');
