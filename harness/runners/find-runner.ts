import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InterleaveError } from '../trace/interleave-error';
import { findJest } from './jest/jest';
import { configOf, installedPackage, type Manifest, readManifest } from './project-files';
import type { Runner } from './runner';
import { findVitest } from './vitest/vitest';

export const RUNNERS = ['jest', 'vitest'] as const;
export type RunnerName = (typeof RUNNERS)[number];

const KINDS: Record<RunnerName, { title: string; word: RegExp; find(directory: string): Runner | undefined }> = {
  jest: { title: 'Jest', word: /\bjest\b|\breact-scripts test\b/, find: findJest },
  vitest: { title: 'Vitest', word: /\bvitest\b/, find: findVitest },
};

/** Chooses by the first clue that names a runner. docs/command-line.md lists the clues. */
export function chooseRunner(root: string, manifest: Manifest, args: readonly string[]): RunnerName {
  const declared = { ...manifest.dependencies, ...manifest.devDependencies };
  const namedIn = (text = ''): RunnerName[] => RUNNERS.filter((name) => KINDS[name].word.test(text));
  const given = namedIn(/(?:^|\n)(?:-c|--config)[=\n](?:.*[\\/])?(.*)/.exec(args.join('\n'))?.[1]);
  const scripted = namedIn(String(manifest.scripts?.test ?? ''));
  const listed = RUNNERS.filter((name) => name in declared);
  const testsInVite = /\btest\s*:/.test(configOf(root, 'vite', manifest)?.text ?? '');
  const configured = RUNNERS.filter((name) => configOf(root, name, manifest) || (name === 'vitest' && testsInVite));
  // If both are installed and nothing else points to one, as in a monorepo, Jest is chosen.
  const installed = RUNNERS.filter((name) => installedPackage(root, name)).slice(0, 1);
  // A project whose Jest configuration names our environment uses Jest, even if it also has Vitest.
  const isSetUp = configOf(root, 'jest', manifest)?.text.includes('react-interleave/jest') && installed[0] === 'jest';
  const clues = [
    given,
    isSetUp ? installed : [],
    scripted,
    listed.length > 1 && configured.length === 1 ? configured : listed,
    configured,
    installed,
  ];
  const [runner, other] = clues.find((found) => found.length > 0) ?? [];
  if (other) {
    throw new InterleaveError(
      'This project has both Jest and Vitest. Choose one with --runner jest or --runner vitest.',
    );
  }
  if (runner) return runner;
  const likely = 'vite' in declared ? 'vitest' : 'jest';
  throw new InterleaveError(
    `Jest is not installed in ${root}, and neither is Vitest. Run this in your project, after \`npm install --save-dev ${likely}\`.`,
  );
}

function rootOf(directory: string): string | undefined {
  if (existsSync(join(directory, 'package.json'))) return directory;
  return dirname(directory) === directory ? undefined : rootOf(dirname(directory));
}

/** The runner of the project around `directory`, or the `chosen` one. */
export function findRunner(directory: string, chosen?: RunnerName, args: readonly string[] = []): Runner {
  const root = rootOf(directory);
  const name = chosen ?? chooseRunner(root ?? directory, root ? readManifest(root) : {}, args);
  const runner = KINDS[name].find(directory);
  if (runner) return runner;
  throw new InterleaveError(
    `${KINDS[name].title} is not installed in ${directory}. Run this in your project, after \`npm install --save-dev ${name}\`.`,
  );
}
