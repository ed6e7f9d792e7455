import { posix } from 'node:path';
import type { ProjectFile } from '../project-files';
import { firstSpec } from './first-spec';
import type { Project } from './project';

export interface Plan {
  files: ProjectFile[];
  /** A change to an existing file, which `init` only describes and leaves to the user. */
  advice?: string;
  command: string;
}

const ENVIRONMENT = 'react-interleave/jest';
const PLUGIN = 'react-interleave/vitest';
const SIDE_CONFIG = 'vitest.interleave.config';

/** The spec is placed and named like an existing test. If the project has none, its name ends in `suffix`. */
function specPath({ sample, hasSrc }: Project, suffix: string): string {
  if (!sample) return `${hasSrc ? 'src/' : ''}interleave${suffix}`;
  const [ending] = /(\.(test|spec))?\.\w+$/.exec(sample.path) ?? [];
  return posix.join(posix.dirname(sample.path), `interleave${ending}`);
}

const dialectOf = (path: string) => ({ jsx: path.endsWith('x'), typed: /tsx?$/.test(path) });

function planForJest(project: Project): Plan {
  const { config, sample, testScript } = project;
  const path = specPath(project, /\bts-jest\b/.test(config?.text ?? '') ? '.test.ts' : '.test.js');
  const dialect = dialectOf(path);
  const native = testScript.includes('--experimental-vm-modules');
  const text = firstSpec({
    ...dialect,
    header: `/** @jest-environment ${ENVIRONMENT} */\n`,
    imports: dialect.typed || native || /^import\b/m.test(sample?.text ?? ''),
    testModule: sample?.text.includes('@jest/globals') ? '@jest/globals' : undefined,
  });
  const files = [{ path, text }];
  const command = /\bjest\b|\breact-scripts test\b/.test(testScript) ? 'npm test' : 'npx jest';
  if (config?.text.includes(ENVIRONMENT)) return { files, command };
  // A new configuration would move the project's other tests to another environment, or hide one that a script names.
  if (config || project.mayHaveTests || /--config|\s-c\b/.test(testScript)) {
    const advice =
      "The spec names its environment in its first line. For every test file, add to Jest's configuration:\n" +
      `  testEnvironment: '${ENVIRONMENT}'`;
    return { files, advice, command };
  }
  const created = { path: 'jest.config.cjs', text: `module.exports = { testEnvironment: '${ENVIRONMENT}' };\n` };
  return { files: [created, ...files], command };
}

/** The configuration for a project that has no tests yet, in which every spec gets the plugin. */
const FOR_ALL = '{ ...base, plugins: [...(base.plugins ?? []), interleave()] }';

/** The configuration beside the project's own. It keeps the aliases and set-up files, and runs only the new specs. */
const FOR_NEW_SPECS = `{
    ...base,
    plugins: [...(base.plugins ?? []), interleave()],
    test: { ...base.test, include: ['**/*.interleave.{js,jsx,ts,tsx}'], projects: undefined, dir: undefined },
  }`;

function vitestConfig(name: string, base: ProjectFile | undefined, settings: string): ProjectFile {
  const text = `import { interleave } from '${PLUGIN}';
import { defineConfig } from 'vitest/config';
${base ? `import config from './${base.path}';` : '\nconst config = {};'}

export default defineConfig(async (env) => {
  const base = await (typeof config === 'function' ? config(env) : config);
  return ${settings};
});
`;
  // Vite bundles the two as one kind of module, and a `.js` file may be of either.
  return { path: `${name}.${base?.path.endsWith('.js') ? 'js' : 'mjs'}`, text };
}

function planForVitest(project: Project): Plan {
  const { config, viteConfig, hasSrc, hasTypeScript, mayHaveTests } = project;
  const extension = hasTypeScript ? 'tsx' : 'jsx';
  const spec = (path: string): ProjectFile => ({
    path,
    text: firstSpec({ ...dialectOf(path), header: '', imports: true, testModule: 'vitest' }),
  });
  const usual = spec(specPath(project, `.test.${extension}`));
  const command = 'npx vitest run';
  const base = config ?? viteConfig;
  if (base?.text.includes(PLUGIN)) return { files: [usual], command };
  // The plugin replaces the environment, so the configuration that existing tests use must not get it.
  if (!config && !mayHaveTests) return { files: [vitestConfig('vitest.config', base, FOR_ALL), usual], command };
  // The spec gets a name and a place that the project's own patterns do not match, as it would fail without the plugin.
  const folder = posix.dirname(usual.path);
  const isFolderOfTests = /(^|\/)(tests?|specs?|__tests__)(\/|$)/.test(folder);
  const aside = spec(posix.join(isFolderOfTests ? (hasSrc ? 'src' : '.') : folder, `first.interleave.${extension}`));
  const side = vitestConfig(SIDE_CONFIG, base, FOR_NEW_SPECS);
  const advice =
    `Your other tests run as before. To use one configuration for all, rename the spec to ${usual.path}, and add to ${base?.path ?? 'a vitest.config.js'}:\n` +
    `  import { interleave } from '${PLUGIN}';\n  plugins: [interleave()]\n` +
    'That moves every test to jsdom. One that needs happy-dom or Node then names it in a @vitest-environment comment.';
  return { files: [side, aside], advice, command: `npx vitest run --config ${side.path}` };
}

/** The files that give a project the set-up and a passing spec. None of them has to replace another. */
export function planFor(project: Project): Plan {
  return project.runner === 'jest' ? planForJest(project) : planForVitest(project);
}
