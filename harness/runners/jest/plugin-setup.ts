// The first of Jest's `setupFiles` under a plugin. It runs in the test file's sandbox, and steps out of it
// to load the plugin, which the project's mocks, mappers, fake timers and module resets must not reach.
// biome-ignore lint/style/useNodejsImportProtocol: Jest before 27 does not know the prefix.
import { runInThisContext } from 'vm';

const outside: NodeJS.Process = runInThisContext('process');
const plugin: typeof import('../worker-plugin') = outside.mainModule?.require(`${__dirname}/../worker-plugin.js`);

// With `injectGlobals: false`, a module is not given `jest`.
const ownJest = (): typeof jest => (typeof jest === 'undefined' ? require('@jest/globals').jest : jest);

if (plugin.readPlan()?.onLoop) {
  const files: typeof import('./test-file') = outside.mainModule?.require(`${__dirname}/test-file.js`);
  files.installLoop(global, () => ownJest().fn());
}

plugin.startPlugin(global, (request) => ownJest().requireActual(request));
