// The code that loads an app in a run. The command runs it in a spec that it writes, and prints it above each script.
import { join, relative } from 'node:path';
import { stringLiteral } from '../../report/script';
import { HARNESS_DIRECTORY } from '../../runners/app/plan';
import type { RunnerName } from '../../runners/find-runner';
import { posix } from '../../runners/patterns';
import type { AppFiles } from './app-files';

/** Jest has `import()` only in its mode for ES modules. */
const usesRequire = (runner: RunnerName): boolean =>
  runner === 'jest' && !`${process.env.NODE_OPTIONS} ${process.execArgv}`.includes('--experimental-vm-modules');

/** The first lines of a scenario, for a spec in `folder`. That is a path from the project's folder, and `url` is code. */
export function setUpCode(files: AppFiles, runner: RunnerName, folder: string, url: string | undefined): string[] {
  const { entry, handlers, har, htmlFile, html } = files;
  const loader = (path: string): string => {
    const specifier = posix(relative(folder, path)).replace(/^(?!\.\.\/)/, './');
    return `() => ${usesRequire(runner) ? 'require' : 'import'}(${stringLiteral(specifier)})`;
  };
  const options = Object.entries({
    htmlFile: htmlFile && stringLiteral(htmlFile),
    html: html && stringLiteral(html),
    handlers: handlers && loader(handlers),
    url,
  }).flatMap(([name, code]) => (code ? `${name}: ${code}` : []));
  const call = `await sim.loadApp(${loader(entry)}${options.length > 0 ? `, { ${options.join(', ')} }` : ''});`;
  return har ? [`sim.har(${stringLiteral(har)});`, call] : [call];
}

/** The name and the source of the spec that roams the app. */
export function appSpec(files: AppFiles, runner: RunnerName, folder: string): { name: string; source: string } {
  const worker = stringLiteral(posix(join(HARNESS_DIRECTORY, 'suite', 'roam', 'worker.js')));
  const imports =
    runner === 'jest'
      ? `const { test } = require('@jest/globals');\nconst { roamInWorker } = require(${worker});`
      : `import { test } from 'vitest';\nimport { roamInWorker } from ${worker};`;
  const source = `// \`interleave roam\` wrote this file, and removes it when it ends.
${imports}

test('roam', () => roamInWorker(async (sim, url) => {
  ${setUpCode(files, runner, folder, 'url').join('\n  ')}
}), ${2 ** 31 - 1});
`;
  return { name: runner === 'jest' ? 'app.cjs' : 'app.mjs', source };
}
