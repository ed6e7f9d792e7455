// A file of cases and one React, as a script for the page.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';

export const TARGETS = {
  15: { version: '15.7.0', legacyRoot: true },
  16: { version: '16.14.0', legacyRoot: true },
  17: { version: '17.0.2', legacyRoot: true },
  '18-legacy': { version: '18.3.1', legacyRoot: true },
  18: { version: '18.3.1' },
  19: { version: '19.3.1' },
};

function installReact(version) {
  const prefix = join(tmpdir(), 'ground-truth-react', version);
  if (!existsSync(join(prefix, 'node_modules/react-dom'))) {
    const packages = [`react@${version}`, `react-dom@${version}`];
    execFileSync('npm', ['install', '--prefix', prefix, '--no-audit', '--no-fund', ...packages]);
  }
  return join(prefix, 'node_modules');
}

const LEGACY_ROOT = `import D from 'react-dom';
  window.mount = (element, node, hydrates) => {
    ((hydrates && D.hydrate) || D.render)(element, node);
    return () => D.unmountComponentAtNode(node);
  };`;
const CONCURRENT_ROOT = `import { createRoot, hydrateRoot } from 'react-dom/client';
  window.mount = (element, node, hydrates) => {
    const root = hydrates ? hydrateRoot(node, element) : createRoot(node);
    if (!hydrates) root.render(element);
    return () => root.unmount();
  };`;

export async function bundle(file, { version, legacyRoot }) {
  const modules = installReact(version);
  const server = join(modules, 'react-dom', version.startsWith('15.') ? 'server.js' : 'server.browser.js');
  const { outputFiles } = await build({
    stdin: {
      contents: `${legacyRoot ? LEGACY_ROOT : CONCURRENT_ROOT}
        import * as exported from ${JSON.stringify(file)};
        Object.assign(window, exported, { renderToString: (element) => require(${JSON.stringify(server)}).renderToString(element) });`,
      resolveDir: modules,
    },
    alias: { react: join(modules, 'react'), 'react-dom': join(modules, 'react-dom') },
    define: { 'process.env.NODE_ENV': '"development"' },

    bundle: true,
    write: false,
    logLevel: 'error',
  });
  return outputFiles[0].text;
}
