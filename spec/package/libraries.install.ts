// A correct and a racy screen on each of the libraries that many apps are built on, and the manual's recipes for them.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { workspace } from '../cli/workspace';
import { succeed, tarball } from './sources';

const PACKAGES = [
  ...['react@19', 'react-dom@19', 'vitest@4', 'vite@7', 'jest@30', 'next@16'],
  ...['@mui/material@9', '@emotion/react@11', '@emotion/styled@11', '@radix-ui/react-dialog@1', 'motion@15'],
  ...['@apollo/client@4', 'graphql@16', 'rxjs@7'],
  ...['@tanstack/react-query@5', '@tanstack/react-virtual@3', '@reduxjs/toolkit@2', 'react-redux@9', 'sonner@2'],
];

/** A block of the page is a file, and its first line is a comment with the file's name. */
const RECIPE = /```jsx?\n\/\/ (\S+)\n([\s\S]*?)```/g;

const project = workspace({ 'package.json': '{ "private": true }' });

beforeAll(async () => {
  cpSync(join(__dirname, 'fixtures/libraries'), project, { recursive: true });
  mkdirSync(join(project, 'recipes'));
  const page = readFileSync(join(__dirname, '../../docs/recipes.md'), 'utf8').replaceAll('\r\n', '\n');
  for (const [, name, source] of page.matchAll(RECIPE)) {
    writeFileSync(join(project, name.includes('.test.') ? 'recipes' : '', name), source);
  }
  await succeed(project, ['npm', 'install', '--ignore-scripts', await tarball(), ...PACKAGES]);
});

test('MUI, Radix, motion and Apollo get both verdicts right, under Vitest', async () => {
  expect(await succeed(project, ['npx', 'vitest', 'run', 'screens'])).toMatch(/Tests +8 passed/);
});

test('the recipes of the manual pass', async () => {
  expect(await succeed(project, ['npx', 'vitest', 'run', 'recipes'])).toMatch(/Tests +8 passed/);
});

test('Next gets both verdicts right, with next/jest', async () => {
  expect(await succeed(project, ['npx', 'jest', 'app'])).toMatch(/Tests: +2 passed/);
});
