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
  const command = /\bjest\b/.test(testScript) ? 'npm test' : 'npx jest';
  if (config?.text.includes(ENVIRONMENT)) return { files, command };
  // A new configuration would move the project's other tests to another environment, or hide one that a script names.
  if (config || sample || /--config|\s-c\b/.test(testScript)) {
    const advice =
      "The spec names its environment in its first line. For every test file, add to Jest's configuration:\n" +
      `  testEnvironment: '${ENVIRONMENT}'`;
    return { files, advice, command };
  }
  const created = { path: 'jest.config.cjs', text: `module.exports = { testEnvironment: '${ENVIRONMENT}' };\n` };
  return { files: [created, ...files], command };
}

function vitestConfig(name: string, base: ProjectFile | undefined, more = ''): ProjectFile {
  const imports = `import { interleave } from '${PLUGIN}';\nimport { defineConfig${base ? ', mergeConfig' : ''} } from 'vitest/config';\n`;
  const body = base
    ? `import base from './${base.path}';

export default defineConfig(async (env) =>
  mergeConfig(await (typeof base === 'function' ? base(env) : base), { plugins: [interleave()]${more} }),
);
`
    : '\nexport default defineConfig({ plugins: [interleave()] });\n';
  // Vite bundles the two as one kind of module, and a `.js` file may be of either.
  return { path: `${name}.${base?.path.endsWith('.js') ? 'js' : 'mjs'}`, text: imports + body };
}

function planForVitest(project: Project): Plan {
  const { config, viteConfig, hasTypeScript } = project;
  const extension = hasTypeScript ? 'tsx' : 'jsx';
  const spec = (path: string): ProjectFile => ({
    path,
    text: firstSpec({ ...dialectOf(path), header: '', imports: true, testModule: 'vitest' }),
  });
  const usual = spec(specPath(project, `.test.${extension}`));
  const command = 'npx vitest run';
  if ((config ?? viteConfig)?.text.includes(PLUGIN)) return { files: [usual], command };
  if (!config) return { files: [vitestConfig('vitest.config', viteConfig), usual], command };
  // The spec gets a name that the project's own configuration does not match, because it would fail without the plugin.
  const aside = spec(posix.join(posix.dirname(usual.path), `first.interleave.${extension}`));
  const side = vitestConfig(SIDE_CONFIG, config, ", test: { include: ['**/*.interleave.{jsx,tsx}'] }");
  const advice =
    `To use one configuration for all tests, rename the spec to ${usual.path}, and add to ${config.path}:\n` +
    `  import { interleave } from '${PLUGIN}';\n  plugins: [interleave()]`;
  return { files: [side, aside], advice, command: `npx vitest run --config ${side.path} first.interleave` };
}

/** The files that give a project the set-up and a passing spec. None of them has to replace another. */
export function planFor(project: Project): Plan {
  return project.runner === 'jest' ? planForJest(project) : planForVitest(project);
}
