import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { AppPlan } from '../app/plan';
import { escapeRegExp, posix } from '../patterns';
import { interleave } from './plugin';

interface Config {
  server?: { fs?: object };
  test?: Record<string, unknown> & { server?: { deps?: { inline?: true | unknown[] } } };
}

/**
 * The Vite plugins that make Vitest run only the plan's spec, in a project that may never have heard of this package.
 * `manifest` is the package.json of the Vitest that runs.
 */
export function appPlugins({ spec, reloaded }: AppPlan, manifest: string): object[] {
  // The configuration is changed in place, since Vite would add a returned list to the project's own.
  function config(given: Config): object {
    given.test ??= {};
    const { test } = given;
    const { inline = [] } = test.server?.deps ?? {};
    const packages = reloaded.map((name) => new RegExp(`/node_modules/${escapeRegExp(name)}/`));
    for (const name of ['projects', 'workspace', 'browser', 'includeSource', 'testNamePattern']) delete test[name];
    Object.assign(test, {
      ...{ dir: posix(dirname(spec)), include: [basename(spec)], exclude: [] },
      // Only a process of its own can change its time zone.
      ...{ pool: 'forks', silent: true, retry: 0, dangerouslyIgnoreUnhandledErrors: true },
      server: { ...test.server, deps: { ...test.server?.deps, inline: inline === true || [...inline, ...packages] } },
    });
    given.server = { ...given.server, fs: { ...given.server?.fs, strict: false } };
    // Vitest looks for its own `vitest/suite` in the project, which may have no Vitest or an older one.
    const suite = posix(join(dirname(manifest), 'dist', 'suite.js'));
    return { resolve: { alias: existsSync(suite) ? [{ find: /^vitest\/suite$/, replacement: suite }] : [] } };
  }
  return [{ name: 'react-interleave:app', enforce: 'pre', config: { order: 'pre', handler: config } }, interleave()];
}
