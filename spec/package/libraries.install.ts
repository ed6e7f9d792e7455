// A correct and a racy screen on each of the libraries that many apps are built on.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { workspace } from '../cli/workspace';
import { succeed, tarball } from './sources';

const PACKAGES = [
  ...['react@19', 'react-dom@19', 'vitest@4', 'vite@7', 'jest@30', 'next@16'],
  ...['@mui/material@9', '@emotion/react@11', '@emotion/styled@11', '@radix-ui/react-dialog@1', 'motion@15'],
  ...['@apollo/client@4', 'graphql@16', 'rxjs@7'],
];

const project = workspace({ 'package.json': '{ "private": true }' });

beforeAll(async () => {
  cpSync(join(__dirname, 'fixtures/libraries'), project, { recursive: true });
  await succeed(project, ['npm', 'install', '--ignore-scripts', await tarball(), ...PACKAGES]);
});

test('MUI, Radix, motion and Apollo get both verdicts right, under Vitest', async () => {
  expect(await succeed(project, ['npx', 'vitest', 'run'])).toMatch(/Tests +8 passed/);
});

test('Next gets both verdicts right, with next/jest', async () => {
  expect(await succeed(project, ['npx', 'jest', 'app'])).toMatch(/Tests: +2 passed/);
});
