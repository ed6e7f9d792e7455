// The first of Jest's `setupFiles` under `interleave upgrade`. It runs in the test file's sandbox, and steps out of it
// to load the recorder, which the project's mocks, mappers, fake timers and module resets must not reach.
// biome-ignore lint/style/useNodejsImportProtocol: Jest before 27 does not know the prefix.
import { runInThisContext } from 'vm';

const outside: NodeJS.Process = runInThisContext('process');
const recordings: typeof import('./recordings') = outside.mainModule?.require(`${__dirname}/recordings.js`);

// With `injectGlobals: false`, a module is not given `jest`.
const ownJest = (): typeof jest => (typeof jest === 'undefined' ? require('@jest/globals').jest : jest);

recordings.startRecording(global, (request) => ownJest().requireActual(request));
