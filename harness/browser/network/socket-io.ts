const name = 'socket.io-client';
const browserBuild = `${name}/dist/socket.io.js`;

/**
 * socket.io relies on a bundler to choose its transports, so under a test runner it gets those for Node, which a run
 * cannot serve.
 */
export const SOCKET_IO = {
  name,
  browserBuild,
  files: /[\\/]engine\.io-client[\\/]/,
  remedy:
    `A run serves only socket.io's build for browsers: map '${name}' to '${browserBuild}', ` +
    "with Jest's moduleNameMapper or Vitest's test.alias.",
};
