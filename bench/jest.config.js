const transform = {
  '\\.[jt]sx$': [
    '@swc/jest',
    {
      jsc: {
        target: 'es2022',
        parser: { syntax: 'typescript', tsx: true },
        transform: { react: { runtime: 'automatic' } },
      },
    },
  ],
};

module.exports = {
  rootDir: '..',
  roots: ['<rootDir>/bench'],
  testMatch: ['**/*.bench.jsx'],
  testEnvironment: 'react-interleave/jest',
  testTimeout: 3_600_000,
  transform,
};
