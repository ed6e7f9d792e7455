import { join } from 'node:path';
import { escapeRegExp, posix } from '../patterns';
import type { InNode } from './api';
import { replaceMswBrowser } from './msw-browser';

/** The part of Vite's configuration that is changed here. Vite's own types would tie the package to one major. */
interface Config {
  test?: {
    environment?: string;
    setupFiles?: string | string[];
    server?: { deps?: { external?: (string | RegExp)[] } };
  };
}

export interface InterleavePlugin {
  name: string;
  config(config: object): void;
  configureVitest(context: { project: { vite: { config: { server: { fs: { allow: string[] } } } } } }): void;
  resolveId(id: string): string | undefined;
}

/** Vitest tells a path from a package's name by its first character, so a drive letter needs a slash before it. */
const ENVIRONMENT = posix(join(__dirname, 'environment.mjs')).replace(/^(?=[a-z]:)/i, '/');
const SETUP = posix(join(__dirname, 'setup.mjs'));
/** Vite would transform the package where it is linked and not installed, and it is CommonJS. */
const OWN_MODULES = new RegExp(`${escapeRegExp(posix(join(__dirname, '..', '..')))}/.*\\.js$`);

/** Gives a Vitest project the environment that `simulate` needs. It changes nothing in `vite dev` or `vite build`. */
export function interleave(): InterleavePlugin {
  return {
    name: 'react-interleave',
    // Changed in place, as Vite would merge a returned set-up file in last, after those that may load React.
    config(config: Config) {
      config.test ??= {};
      const { test } = config;
      const { server } = test;
      test.environment = ENVIRONMENT;
      test.setupFiles = [...new Set([SETUP, test.setupFiles ?? []].flat())];
      test.server = {
        ...server,
        deps: { ...server?.deps, external: [OWN_MODULES, ...(server?.deps?.external ?? [])] },
      };
    },
    configureVitest({ project }) {
      // A linked package lies outside the directories that Vite serves files from.
      project.vite.config.server.fs.allow.push(posix(__dirname));
      replaceMswBrowser(project as InNode.TestProject);
    },
    // Vitest asks for this name when a file has the comment `@jest-environment react-interleave`.
    resolveId: (id) => (id === 'vitest-environment-react-interleave' ? ENVIRONMENT : undefined),
  };
}

export default interleave;
